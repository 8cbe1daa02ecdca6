import { applyOn, type Box, boxesOf, boxLabel, boxProblem, denseFdOn } from '../cases.ts';
import { largest, type Report, ratio } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';

/** How many times as fast as dense FD one application should be, and a whole solve. */
const GOALS = { square: { application: 6, solve: 8 }, cube: { application: 2, solve: 1 } };

function compareAnswers(runner: Runner, report: Report, box: Box): void {
  const dense = denseFdOn(runner, box);
  const probes = dense && runner.job('solveOnce', dense.problem)?.probes;
  const gaps = dense && probes?.map(({ value }, i) => Math.abs((value ?? Number.NaN) - dense.values[i]));
  const difference = ratio(largest(gaps ?? []), largest(dense?.values.map(Math.abs) ?? []));
  report.sameAnswer(`${boxLabel(box)}, auto and dense FD at probes`, difference, 1e-6);
  for (const [name, changes, tolerance] of [
    ['portable', { backend: 'portable' }, 1e-9],
    ['float32', { bits: 32 }, 1e-4],
  ] as const) {
    const quotient = ratio(applyOn(runner, box, changes)?.energy, applyOn(runner, box)?.energy);
    const gap = quotient === undefined ? undefined : Math.abs(quotient - 1);
    report.sameAnswer(`${boxLabel(box)}, x·P⁻¹x of iffd and of its ${name} form`, gap, tolerance);
  }
}

function compareTimes(runner: Runner, report: Report, box: Box): void {
  const [label, goals] = [boxLabel(box), GOALS[box.name]];
  const dense = denseFdOn(runner, box);
  const [double, single, portable] = [{}, { bits: 32 } as const, { backend: 'portable' } as const].map(
    (changes) => applyOn(runner, box, changes)?.apply,
  );
  const auto = runner.cli(boxProblem(box), 3);
  const contests = [
    ['one iffd application', double, 'one of dense FD', dense?.apply, goals.application],
    ['one iffd application', double, 'portable', portable, 4],
    ['one in float32', single, "SciPy's DST there and back", dense?.dst, 1.5],
    [
      "auto's solve",
      auto?.seconds.solve,
      "dense FD's set-up and application",
      dense && dense.setup + dense.apply,
      goals.solve,
    ],
    ['one iffd application', double, "SciPy's DST there and back", dense?.dst, undefined],
  ] as const;
  const rows = contests.map(([ours, ourTime, theirs, theirTime, atLeast]) => {
    const speedUp = report.speedUp(`${label}, ${ours} against ${theirs}`, ourTime, theirTime);
    if (atLeast) report.target(`${label}, speed-up of ${ours} over ${theirs}`, speedUp, { atLeast });
    return [ours, ourTime, theirs, theirTime, speedUp];
  });
  report.table(`${label} at p = 3.`, ['ours', 'seconds', 'against', 'seconds', 'speed-up'], rows);

  const bytesEach = ratio(auto?.peakBytes, auto?.unknowns);
  report.table(
    `${label}: the whole process of \`iffd solve\` with auto, best of 3.`,
    ['unknowns', 'iterations', 'set-up, s', 'solve, s', 'process, s', 'peak MB', 'bytes per unknown'],
    [
      [
        auto?.unknowns,
        auto?.iterations,
        auto?.seconds.setup,
        auto?.seconds.solve,
        auto?.wallSeconds,
        ratio(auto?.peakBytes, 1e6),
        bytesEach,
      ],
    ],
  );
  report.target(`${label}, iterations of auto as a direct solver`, auto?.iterations, { atMost: 1 });
  if (box.name === 'cube') report.target(`${label}, peak bytes per unknown`, bytesEach, { atMost: 64 });
}

export function boxes(runner: Runner, report: Report): void {
  for (const box of boxesOf(runner)) {
    compareTimes(runner, report, box);
    compareAnswers(runner, report, box);
  }
  report.note("Dense FD's set-up counts one eigenproblem per direction, though the square's two are the same.");
}
