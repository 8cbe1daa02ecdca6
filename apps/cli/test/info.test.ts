import { expect, test } from 'vitest';
import { folderWith, RECTANGLE } from './run.ts';

test('the table shows which side is which', () => {
  const { stdout } = folderWith({ 'shape.txt': RECTANGLE }).iffd('info', 'shape.txt');
  expect(stdout).toMatch(/^area +2$/m);
  expect(stdout).toMatch(/^2 +u=1 +1 +2 +0 \.\. 1$/m);
});

test('a problem file stands for its geometry', () => {
  const { json } = folderWith({ 'a/shape.txt': RECTANGLE, 'a/p.yml': 'geometry: shape.txt' });
  expect(json('info', 'a/p.yml').measure).toBeCloseTo(2, 12);
});

test('a geometry is drawn, and survives conversion', () => {
  const { json, read } = folderWith();
  json('info', 'l-shape', '-o', 'l.xml', '-o', 'l.svg');
  json('info', 'l.xml', '-o', 'l.txt');
  expect(json('info', 'l.txt')).toMatchObject({
    dimension: 2,
    patches: 3,
    interfaces: 2,
    measure: expect.closeTo(3, 12),
  });
  expect(read('l.svg')).toContain('<svg');
});

test('a cut-off file and an output over the input are exit 2', () => {
  const { iffd } = folderWith({ 'cut.txt': RECTANGLE.slice(0, 40), 'shape.txt': RECTANGLE });
  expect(iffd('info', 'cut.txt')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^iffd: cut\.txt.*\n$/) });
  expect(iffd('info', 'shape.txt', '-o', 'shape.txt').stderr).toContain('it is an input');
});
