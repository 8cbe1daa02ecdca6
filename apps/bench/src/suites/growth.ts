import { applyOn, type Box, boxesOf, boxLabel } from '../cases.ts';
import type { Application } from '../jobs/application.ts';
import { type Report, ratio } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';

type Timing = ReturnType<typeof applyOn>;

/** Dense FD stops at the number of elements beyond which it takes too long. */
const VARIANTS: { name: string; changes: Partial<Application>; upTo?: Record<Box['name'], number> }[] = [
  { name: 'iffd', changes: {} },
  { name: 'iffd float32', changes: { bits: 32 } },
  { name: 'fd', changes: { method: 'fd' }, upTo: { square: 1024, cube: 256 } },
  { name: 'iffd portable', changes: { backend: 'portable' } },
  { name: 'fd portable', changes: { method: 'fd', backend: 'portable' }, upTo: { square: 512, cube: 64 } },
];

const nanosecondsEach = (timing: Timing): number | undefined => timing && (1e9 * timing.apply) / timing.unknowns;

/** Every variant, as one parameter takes these values. */
function sweep(runner: Runner, report: Report, box: Box, parameter: 'elements' | 'degree', values: number[]): void {
  const [symbol, subject] = parameter === 'elements' ? ['n', `${box.name} at p = 3`] : ['p', boxLabel(box)];
  const lines = VARIANTS.map(({ name, changes, upTo }) => ({
    name,
    runs: values
      .filter((value) => parameter === 'degree' || value <= (upTo?.[box.name] ?? Infinity))
      .map((value) => ({ value, timing: applyOn(runner, box, { ...changes, [parameter]: value }) })),
  }));
  report.table(
    `${subject}, as ${symbol} grows: the set-up, and one application.`,
    ['', symbol, 'unknowns', 'set-up, ms', 'application, ms', 'ns per unknown', 'GB/s'],
    lines.flatMap(({ name, runs }) =>
      runs.map(({ value, timing }) => [
        name,
        value,
        timing?.unknowns,
        ratio(timing?.setup, 1e-3),
        ratio(timing?.apply, 1e-3),
        nanosecondsEach(timing),
        ratio(timing?.bytesPerSecond, 1e9),
      ]),
    ),
  );
  const x = { name: `${parameter} ${symbol}`, log: parameter === 'elements', ticks: values };
  const plot = (file: string, title: string, unit: string, of: (timing: Timing) => number | undefined): void =>
    report.chart(
      `${box.name}-${file}-by-${parameter}`,
      { title: `${title}: ${subject}`, x, y: { name: unit, log: true } },
      lines.map(({ name, runs }) => [name, runs.map(({ value, timing }) => [value, of(timing)])]),
    );
  plot('application', 'One application', 'ns per unknown', nanosecondsEach);
  if (parameter === 'elements') plot('setup', 'Set-up', 'ms', (timing) => ratio(timing?.setup, 1e-3));
}

function threadsAndTraffic(runner: Runner, report: Report, boxes: Box[]): void {
  const counts = [...new Set([1, 2, 4, 8, runner.settings.threads])].filter((n) => n <= runner.settings.threads);
  const length = runner.size(2 ** 24, 2 ** 20);
  const rows = counts.flatMap((threads) => {
    const copy = runner.job('copyRate', { length, threads });
    const rate = copy && Math.max(copy.plain, copy.threaded);
    return boxes.map((box) => {
      const timing = applyOn(runner, box, { threads });
      const gain = ratio(applyOn(runner, box, { threads: 1 })?.apply, timing?.apply);
      const rates = [timing?.bytesPerSecond, rate].map((each) => ratio(each, 1e9));
      return [boxLabel(box), threads, ratio(timing?.apply, 1e-3), gain, ...rates, ratio(rates[0], rates[1])];
    });
  });
  report.table(
    `iffd on threads. Its bytes are one read and one write of the tensor per pass. The copy is of ${length / 2 ** 17} MiB, and counts both too.`,
    ['', 'threads', 'application, ms', 'speed-up', 'GB/s', 'plain copy, GB/s', 'share of the copy rate'],
    rows,
  );
}

function scaling(runner: Runner, report: Report, box: Box): void {
  const [label, usual] = [boxLabel(box), applyOn(runner, box)];
  const cost = (changes: Partial<Application>): number | undefined => applyOn(runner, box, changes)?.apply;
  report.target(`${label}, p = 7 over p = 2`, ratio(cost({ degree: 7 }), cost({ degree: 2 })), { atMost: 1.3 });
  const gain = runner.settings.threads > 1 ? ratio(cost({ threads: 1 }), cost({ threads: 2 })) : undefined;
  report.target(`${label}, speed-up on two threads`, gain, { atLeast: 1.7 });

  // 45/128 is 1/√8 to within 1%, and brings no large prime factor. Time per unknown evens out the rest.
  const elements = box.elements * (box.name === 'cube' ? 1 / 2 : 45 / 128);
  const growth = ratio(nanosecondsEach(usual), nanosecondsEach(applyOn(runner, box, { elements })));
  report.target(`${label}, time for 8× the unknowns of n = ${elements}`, growth && 8 * growth, { atMost: 10 });
}

function awkwardSizes(runner: Runner, report: Report, square: Box): void {
  const usual = nanosecondsEach(applyOn(runner, square));
  for (const [elements, kind, atMost] of [
    [runner.size(2000, 250), 'n', 1.5],
    [runner.size(2039, 251), 'the prime n', 5],
  ] as const) {
    const cost = ratio(nanosecondsEach(applyOn(runner, square, { elements })), usual);
    report.target(`time per unknown at ${kind} = ${elements} over n = ${square.elements}`, cost, { atMost });
  }
}

export function growth(runner: Runner, report: Report): void {
  const boxes = boxesOf(runner);
  for (const box of boxes) {
    const sizes = runner.size([8, 4, 2, 1], [2, 1]).map((divisor) => box.elements / divisor);
    sweep(runner, report, box, 'elements', sizes);
    sweep(runner, report, { ...box, elements: box.elements / 4 }, 'degree', runner.size([2, 3, 5, 7], [2, 7]));
    scaling(runner, report, box);
  }
  threadsAndTraffic(runner, report, boxes);
  awkwardSizes(runner, report, boxes[0]);
}
