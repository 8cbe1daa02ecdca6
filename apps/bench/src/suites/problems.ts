import type { Problem } from '@iffd/solver';
import { boxesOf, denseFdOn, iterationsOn, preconditioned, THICK_RING, wholeProblemsOf } from '../cases.ts';
import { largest, type Report, ratio } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';
import { sparseSolvers } from './sparse-solvers.ts';

/** pyiga's whole process, recorded on 2 cores of an AMD EPYC with AVX-512, and the factors by which to beat it. */
const PYIGA = [
  { name: 'thick-ring', seconds: 49.6, bytes: 5.9e9, faster: 50, smaller: 20 },
  { name: 'thick-ring-p5', seconds: 21.3, bytes: 2.7e9, faster: 30, smaller: 10 },
  { name: 'plate', seconds: 13.8, bytes: 1.6e9, faster: 10, smaller: 5 },
  { name: 'twisted-block', seconds: 66.4, bytes: 6.0e9, faster: 15, smaller: 5 },
] as const;

/** One application of dense FD on 256³ took this long where pyiga was recorded. */
const RECORDED_FD_SECONDS = 0.47;

function againstPyiga(runner: Runner, report: Report): void {
  // The records are of the full sizes.
  const { quick } = runner.settings;
  const pace = quick ? undefined : ratio(denseFdOn(runner, boxesOf(runner)[1])?.apply, RECORDED_FD_SECONDS);
  const rows = PYIGA.map(({ name, seconds, bytes, faster, smaller }) => {
    const ours = runner.cli(wholeProblemsOf(runner)[name], 3);
    const estimate = pace && pace * seconds;
    const speedUp = report.speedUp(`${name} against pyiga (estimate)`, ours?.wallSeconds, estimate);
    const saving = quick ? undefined : ratio(bytes, ours?.peakBytes);
    report.target(`${name}, speed-up over pyiga (estimate)`, speedUp, { atLeast: faster });
    report.target(`${name}, pyiga's recorded memory over ours`, saving, { atLeast: smaller });
    const megabytes = [ours?.peakBytes, bytes].map((each) => ratio(each, 1e6));
    return [name, ours?.dofs, ours?.wallSeconds, estimate, speedUp, ...megabytes, saving];
  });
  report.table(
    `The whole process of \`iffd solve\`, best of 3. pyiga's time is an estimate: its record, times ${pace?.toFixed(2) ?? 'a factor'}, which is dense FD on 256³ here over the ${RECORDED_FD_SECONDS} s there.`,
    ['', 'dofs', 'seconds', 'pyiga, s', 'speed-up', 'peak MB', 'pyiga, MB', 'saving'],
    rows,
  );
  const small = runner.cli({ geometry: 'quarter-annulus', elements: 16, source: 'x*y' }, 5);
  report.target('seconds for a small problem on the command line', small?.wallSeconds, { atMost: 0.25 });
}

function preconditioners(runner: Runner, report: Report): void {
  const rows = Object.entries(wholeProblemsOf(runner)).map(([name, problem]) => {
    const posed = [problem, preconditioned(problem, 'iffd'), preconditioned(problem, 'fd')];
    const [auto, ...others] = posed.map((each) => runner.cli(each, 1));
    const slowdown = largest(others.map((other) => ratio(auto?.wallSeconds, other?.wallSeconds)));
    report.target(`${name}, time with auto over the faster of iffd and fd`, slowdown, { atMost: 1.1 });
    return [name, ...[auto, ...others].flatMap((run) => [run?.iterations, run?.seconds.solve, run?.wallSeconds])];
  });
  const columns = ['auto', 'iffd', 'fd'].flatMap((name) => [`${name}: iterations`, 'solve, s', 'process, s']);
  report.table('The preconditioners, one run each.', ['', ...columns], rows);
}

function autoOnRing(runner: Runner, report: Report): void {
  const [sizes, degrees] = [runner.size([16, 32, 64], [8, 16]), [2, 3, 4, 5]];
  const counts = sizes.map((elements) =>
    degrees.map((degree) => iterationsOn(runner, { ...THICK_RING, elements, degree })),
  );
  report.table(
    "auto on the paper's thick ring: iterations with a random load.",
    ['n', ...degrees.map((degree) => `p = ${degree}`)],
    counts.map((row, i) => [sizes[i], ...row]),
  );
  const rise = (from: (i: number, k: number) => number | undefined): number | undefined =>
    largest(counts.flatMap((row, i) => row.map((count, k) => count && count - (from(i, k) ?? count))));
  report.target('thick ring, most iterations of auto', largest(counts.flat()), { atMost: 10 });
  report.target(
    'thick ring, iterations that auto gains as n grows',
    rise((_, k) => counts[0][k]),
    { atMost: 1 },
  );
  report.target(
    'thick ring, iterations that auto gains as p grows',
    rise((i) => counts[i][0]),
    { atMost: 1 },
  );
}

function furtherLoads(runner: Runner, report: Report, problem: Problem): void {
  const changes = [{ source: 'x*y' }, { boundary: [{ sides: 'all', dirichlet: 'x*z' }] }];
  const result = runner.job('furtherLoads', { problem, changes });
  const rows = ['the first load', 'another source', 'other boundary values'].map((name, i) => {
    const { iterations, seconds } = result?.solves[i] ?? {};
    const overhead = ratio(seconds?.total, seconds?.solve);
    if (i > 0) report.target(`prepared thick-ring, time for ${name} over its iterations'`, overhead, { atMost: 1.25 });
    return [name, iterations, seconds?.solve, seconds?.total];
  });
  const preparation = ['the preparation', undefined, undefined, result?.preparation];
  report.table('thick-ring, prepared once.', ['', 'iterations', 'iterating, s', 'in all, s'], [preparation, ...rows]);
}

export function problems(runner: Runner, report: Report): void {
  againstPyiga(runner, report);
  preconditioners(runner, report);
  autoOnRing(runner, report);
  furtherLoads(runner, report, wholeProblemsOf(runner)['thick-ring']);
  sparseSolvers(runner, report);
}
