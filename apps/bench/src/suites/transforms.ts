import type { Transform } from '../jobs/transform.ts';
import { largest, type Report, ratio } from '../report/report.ts';
import type { Runner } from '../run/runner.ts';

type Case = [kind: Transform['kind'], type: Transform['type'], length: number, remark?: string];

const BATCHED: Case[] = [
  ['dst', 2, 256],
  ['dst', 2, 2000],
  ['dst', 2, 2018, '2 · 1009'],
  ['dst', 2, 2039, 'prime'],
  ['dst', 2, 2048],
  ['dct', 2, 2048],
  ['dst', 1, 2047],
  ['dct', 4, 2048],
];

const SINGLE: Case[] = [
  ['dct', 2, 1024],
  ['dct', 2, 2000],
  ['dct', 2, 2039, 'prime'],
  ['dct', 2, 65_536],
  ['dct', 2, 100_042, '2 · 50021'],
  ['dct', 2, 999_983, 'prime'],
  ['dct', 2, 1_048_576],
];

function measure(runner: Runner, report: Report, [kind, type, length, remark]: Case, lines: number) {
  const { scratch: folder, threads } = runner.settings;
  const request = { kind, type, length, lines };
  const name = `${kind.toUpperCase()}-${type}, ${lines} × ${length}${remark ? ` (${remark})` : ''}`;
  const ours = runner.job('transform', { ...request, folder });
  const input = { folder, kind, type, length, threads };
  const scipy = ours && runner.peer<{ seconds: number; difference: number }>('transforms.py', input);
  const suitsFftJs = type === 2 && Number.isInteger(Math.log2(length));
  const fftJs = suitsFftJs ? runner.job('fftJsTransform', request) : undefined;
  const times = [ours, scipy, fftJs].map((run) => ratio(run?.seconds, 1e-9 * length * lines));
  const speedUps = ['SciPy', 'fft.js'].map((peer, k) =>
    report.speedUp(`${name} against ${peer}`, times[0], times[k + 1]),
  );
  return { row: [name, ...times, ...speedUps], scipy, fftJs, suitsFftJs };
}

export function transforms(runner: Runner, report: Report): void {
  const entries = runner.size(2 ** 21, 2 ** 16);
  const single = SINGLE.filter(([, , length]) => length <= entries);
  const runs = [
    ...BATCHED.map((each) => measure(runner, report, each, Math.round(entries / each[2]))),
    ...single.map((each) => measure(runner, report, each, 1)),
  ];
  report.table(
    'Orthogonal transforms of contiguous lines, in ns per entry. Ours include the copies in and out, and SciPy works in place. fft.js has one thread, and only powers of two.',
    ['lines × length', 'ours', 'SciPy', 'fft.js', 'speed-up over SciPy', 'over fft.js'],
    runs.map(({ row }) => row),
  );
  report.sameAnswer('SciPy, the worst case', largest(runs.map(({ scipy }) => scipy?.difference)), 1e-14);
  const differences = runs.filter(({ suitsFftJs }) => suitsFftJs).map(({ fftJs }) => fftJs?.difference);
  report.sameAnswer('fft.js, the worst case', largest(differences), 1e-14);
}
