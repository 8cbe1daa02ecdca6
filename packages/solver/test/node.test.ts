import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtInGeometry, writeGeometry } from '@iffd/geometry';
import { afterAll, expect, test } from 'vitest';
import * as neutral from '../src/index.ts';
import * as node from '../src/node.ts';

const folder = mkdtempSync(join(tmpdir(), 'iffd-'));
afterAll(() => rmSync(folder, { recursive: true }));
const geometry = join(folder, 'square.xml');
writeFileSync(geometry, writeGeometry(builtInGeometry('square'), 'gismo'));
const problem = { geometry, elements: 2, boundary: [{ sides: 'all', dirichlet: 'x' }] };

test('the entry point for Node has all of the neutral one, and alone reads paths', async () => {
  expect(Object.keys(node)).toEqual(expect.arrayContaining(Object.keys(neutral)));
  expect((await node.solve(problem)).integral).toBeCloseTo(0.5, 7);
  expect((await node.study(problem, { steps: 2 })).rows[1].integral).toBeCloseTo(0.5, 7);
  const prepared = await node.prepare(problem);
  expect((await prepared.solve()).integral).toBeCloseTo(0.5, 7);
  prepared.dispose();
  await expect(neutral.solve(problem)).rejects.toThrow('Files cannot be read here');
});

test('a problem file finds its geometry beside itself, and keeps its lines', async () => {
  const file = join(folder, 'p.yaml');
  writeFileSync(file, 'geometry: square.xml');
  expect(await node.readProblem(file)).toEqual({ geometry });
  writeFileSync(file, 'degree: 2\ngeometry: lost.xml');
  await expect(node.solve(await node.readProblem(file))).rejects.toThrow(
    /p\.yaml:2: geometry: cannot read .*lost\.xml/,
  );
  await expect(node.readProblem(folder)).rejects.toThrow('it is a folder');
});
