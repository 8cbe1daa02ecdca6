import type { Problem } from '@iffd/solver';
import { boxesOf, boxProblem, iterationsOn, preconditioned, THICK_RING } from '../cases.ts';
import { largest, type Report } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';

/** For each method and number of elements, the iterations at p = 2, 3, … */
type Counts = Partial<Record<'fd' | 'iffd', Record<number, number[]>>>;

/** From Montardini, Takacs and Tani: The Isogeometric Fast Fourier-based Diagonalization method. */
const PUBLISHED = {
  square: { iffd: { 128: [1, 7, 6, 6, 6, 6], 256: [1, 7, 6, 6, 6, 6], 512: [1, 7, 6, 6, 6, 6] } },
  cube: { iffd: { 64: [7, 7, 7, 6], 128: [7, 7, 6, 6], 256: [7, 6, 6, 6] } },
  'thick ring': {
    fd: { 16: [28, 28, 28, 29], 32: [28, 28, 29, 29], 64: [28, 28, 29, 29] },
    iffd: { 16: [29, 29, 29, 30], 32: [30, 29, 29, 30], 64: [30, 30, 30, 30] },
  },
  plate: {
    fd: { 64: [27, 27, 28, 29], 128: [28, 28, 29, 29], 256: [28, 28, 29, 29] },
    iffd: { 64: [27, 29, 28, 29], 128: [28, 30, 29, 29], 256: [29, 30, 30, 30] },
  },
} satisfies Record<string, Counts>;

function reproduce(runner: Runner, report: Report, name: keyof typeof PUBLISHED, problem: Problem): void {
  const counts: Counts = PUBLISHED[name];
  const rows = (['fd', 'iffd'] as const).flatMap((method) =>
    Object.entries(counts[method] ?? {})
      .slice(0, runner.size(undefined, 1))
      .map(([n, published]) => {
        const posed = { ...preconditioned(problem, method), elements: Number(n) };
        const cells = published.map((theirs, k) => ({
          theirs,
          ours: iterationsOn(runner, { ...posed, degree: k + 2 }),
        }));
        return { method, elements: posed.elements, cells };
      }),
  );
  report.table(
    `${name}: iterations with a random load, and the paper's in brackets.`,
    ['method', 'n', ...rows[0].cells.map((_, k) => `p = ${k + 2}`)],
    rows.map(({ method, elements, cells }) => [
      method,
      elements,
      ...cells.map(({ ours, theirs }) => `${ours ?? '-'} (${theirs})`),
    ]),
  );
  const gaps = rows.flatMap(({ cells }) => cells.map(({ ours, theirs }) => ours && Math.abs(ours - theirs)));
  report.target(`${name}, largest gap to the paper's iterations`, largest(gaps), { atMost: 2 });
}

export function paper(runner: Runner, report: Report): void {
  for (const box of boxesOf(runner)) reproduce(runner, report, box.name, boxProblem(box));
  reproduce(runner, report, 'thick ring', THICK_RING);
  reproduce(runner, report, 'plate', { geometry: 'plate-with-hole' });
}
