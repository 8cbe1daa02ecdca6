import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { largest, Report, ratio } from '../src/report/report.ts';
import { formatTable } from '../src/report/text.ts';
import { writeReport } from '../src/report/write.ts';

function reportOf(fill: (report: Report) => void, quick = false): Report {
  const report = new Report(quick, () => {});
  report.section('suite', () => fill(report));
  return report;
}

test('a target is met only by a measured value within its bound', () => {
  const { targets, isSound } = reportOf((report) => {
    report.target('on the bound', 2, { atLeast: 2 });
    report.target('below', 1.9, { atLeast: 2 });
    report.target('above', 2.1, { atMost: 2 });
    report.target('one case missing', largest([1, ratio(1, undefined)]), { atMost: 2 });
    report.target('NaN through JSON', JSON.parse(JSON.stringify(Number.NaN)), { atMost: 2 });
  });
  expect(targets.map(({ verdict }) => verdict)).toEqual(['met', 'MISSED', 'MISSED', 'not measured', 'MISSED']);
  expect(isSound).toBe(true);
});

test('a quick run judges answers, but no targets', () => {
  const { targets, isSound } = reportOf((report) => {
    report.target('speed-up', 3, { atLeast: 2 });
    report.sameAnswer('peer', 1e-3, 1e-6);
  }, true);
  expect(targets[0].verdict).toBe('not judged');
  expect(isSound).toBe(false);
});

test('a table is padded Markdown', () => {
  const rows = [
    ['a', 1234567, 0.012345],
    ['bcde', undefined, 2e-9],
  ];
  expect(
    formatTable({ title: 'T', columns: ['', 'n', 's'], rows })
      .split('\n')
      .slice(2, -1),
  ).toEqual([
    '|      |         n |      s |',
    '| ---- | --------: | -----: |',
    '| a    | 1,234,567 | 0.0123 |',
    '| bcde |         - | 2.0e-9 |',
  ]);
});

test('the files hold the hardware, the losses and the plots', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const report = reportOf((report) => {
    report.speedUp('won', 1, 2);
    report.speedUp('lost', 4, 1);
    report.chart('plot', { title: 'Time', x: { name: 'n' }, y: { name: 's' } }, [
      [
        'ours',
        [
          [1, 2],
          [2, undefined],
        ],
      ],
    ]);
  });
  writeReport(folder, { hardware: 'An abacus' }, report);
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const { losses, sections } = JSON.parse(read('results.json'));
  expect(losses).toEqual([{ name: 'lost', timesSlower: 4 }]);
  expect(sections[0].charts.plot.series[0].points).toEqual([[1, 2]]);
  expect(read('report.md')).toMatch(/An abacus.*Where we lose.*lost.*\(plot\.svg\)/s);
  expect(read('plot.svg')).toContain('<svg');
});
