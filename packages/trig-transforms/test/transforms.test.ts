import { type RuntimeOptions, runtimeStatus } from '@iffd/runtime';
import { describe, expect, test, vi } from 'vitest';
import { dct, dctPlan, dst, dstPlan, idct, idst } from '../src/index.ts';
import { definition, noise, relativeError, transforms } from './definitions.ts';

const forward = { dst, dct };
const inverse = { dst: idst, dct: idct };
const settings: RuntimeOptions[] = [{ backend: 'portable' }, { threads: 1 }, { threads: 3 }];

/**
 * What SciPy 1.10 gives for [1, -2, 4, 3, 0.5] with norm="ortho". Its DST-II and DST-III are not orthogonal, so those
 * two come from its DCTs, reversed and with alternating signs.
 */
const ORTHO: Record<string, number[]> = {
  dst1: [3.242413778651, -2.25, -1.443375672974, 2.75, 2.242413778651],
  dst2: [3.334648663114, -2.821630757808, -1.566881710147, 2.159490649805, 2.01246117975],
  dst3: [3.526722195844, -1.248427507205, -1.673759798351, 3.388064519587, 1.404708603639],
  dst4: [3.316435112084, 0.248070744085, -3.35410196625, 0.70298577221, 2.728649859791],
  dct1: [3.03033008589, -2.25, -2.078427124746, 2.75, 2.03033008589],
  dct2: [2.90688837075, -1.557989694797, -1.957760725317, 3.193378792268, 2.31131411591],
  dct3: [2.503844637065, -3.138377005583, -1.766380766618, 1.957620862303, 2.679360250334],
  dct4: [2.197334656893, -3.440779328659, 1.11803398875, 3.340373620716, 1.083818292481],
};

describe.each(settings)('with %o', (options) => {
  test.each(transforms)('$kind $type is its definition, for smooth lengths and awkward ones', ({ kind, type }) => {
    const short = Array.from({ length: 40 }, (_, i) => i + 1);
    for (const length of [...short, 63, 64, 65, 77, 125, 210, 211, 212, 243, 421, 422, 423, 511, 513]) {
      if (length === 1 && kind === 'dct' && type === 1) continue;
      const x = noise(length, 12345 + length);
      const expected = x.map((_, k) => definition(kind, type, x, k));
      expect(relativeError(forward[kind](x, { ...options, type }), expected), `${length}`).toBeLessThan(3e-15);
    }
  });

  test.each(transforms)('$kind $type has the norms of SciPy, and their inverses', ({ kind, type }) => {
    const x = [1, -2, 4, 3, 0.5];
    const period = type > 1 ? 10 : kind === 'dst' ? 12 : 8;
    const backward = x.map((_, k) => definition(kind, type, x, k));
    const expected = { backward, forward: backward.map((value) => value / period), ortho: ORTHO[kind + type] };
    for (const norm of ['backward', 'forward', 'ortho'] as const) {
      const y = forward[kind](x, { ...options, type, norm });
      expect(relativeError(y, expected[norm])).toBeLessThan(1e-12);
      expect(relativeError(inverse[kind](y, { ...options, type, norm }), x)).toBeLessThan(1e-15);
    }
  });

  test.each([[[5, 6, 7]], [[2, 300, 3]], [[41, 24, 37]]])('runs along each axis of the row-major shape %j', (shape) => {
    const x = noise(shape[0] * shape[1] * shape[2]);
    for (const [axis, length] of shape.entries()) {
      const stride = shape.slice(axis + 1).reduce((all, size) => all * size, 1);
      const expected = x.map((_, at) => {
        const k = Math.floor(at / stride) % length;
        return definition(
          'dst',
          1,
          Array.from({ length }, (_, j) => x[at + (j - k) * stride]),
          k,
        );
      });
      expect(relativeError(dst(x, { ...options, type: 1, shape, axis }), expected)).toBeLessThan(3e-15);
      expect(relativeError(idst(expected, { ...options, type: 1, shape, axis: axis - 3 }), x)).toBeLessThan(3e-15);
    }
  });

  test('keeps a huge or undefined line from harming the others, or a later call', () => {
    for (const [lines, length] of [
      [16, 30],
      [16, 211],
      [3, 211],
      [3, 231],
    ]) {
      const x = noise(lines * length);
      const clean = dct(x, { ...options, shape: [lines, length] });
      const y = dct(x.with(0, Number.NaN).with(length, 1e300), { ...options, shape: [lines, length] });
      expect(y[0]).toBeNaN();
      expect(y.subarray(2 * length)).toEqual(clean.subarray(2 * length));
      expect(dct(x, { ...options, shape: [lines, length] })).toEqual(clean);
    }
  });
});

test.each([
  ['dct', 2, 1_000_000, 'simd'],
  ['dst', 1, 2 ** 20 - 1, 'simd'],
  ['dst', 4, 999_983, 'simd'],
  ['dct', 1, 999_984, 'simd'],
  ['dst', 3, 999_983, 'portable'],
] as const)('%s %i of length %i on %s is accurate to 1e-14', (kind, type, length, backend) => {
  const x = noise(length);
  const plan = (kind === 'dst' ? dstPlan : dctPlan)(length, { type, backend, threads: 2 });
  const y = plan.apply(x);
  plan.dispose();
  const places = [0, 1, 2, 31_337, 500_001, 777_778, length - 2, length - 1];
  const expected = places.map((k) => definition(kind, type, x, k));
  expect(
    relativeError(
      places.map((k) => y[k]),
      expected,
    ),
  ).toBeLessThan(1e-14);
});

test('a plan works in place, and gives its memory back', () => {
  const x = noise(600);
  const expected = dct(x, { shape: [20, 30], axis: 0 });
  const before = runtimeStatus().bytesUsed;
  const plan = dctPlan([20, 30], { axis: 0 });
  const y = x.slice();
  expect(plan.apply(y, y)).toBe(y);
  expect(y).toEqual(expected);
  expect(relativeError(plan.applyInverse(y), x)).toBeLessThan(1e-15);
  expect(runtimeStatus().bytesUsed).toBeGreaterThan(before);
  plan.dispose();
  expect(runtimeStatus().bytesUsed).toBeLessThanOrEqual(before);
  expect(() => plan.apply(x)).toThrow('disposed');
});

test('single calls keep few plans, and none once they stop', async () => {
  for (let length = 100; length < 400; length++) dct(noise(length), { threads: 1 });
  expect(runtimeStatus().bytesUsed).toBeLessThan(1e7);
  await vi.waitFor(() => expect(runtimeStatus().bytesUsed).toBeLessThan(1e5), { timeout: 20_000 });
});

test('an array without lines gives an empty one', () => {
  expect(dct([], { shape: [0, 4] })).toHaveLength(0);
});

test.each<[() => unknown, string]>([
  [() => dct([1, 2], { type: 5 as never }), 'type: expected 1, 2, 3 or 4, got 5'],
  [() => dct([1, 2], { norm: 'unit' as never }), 'norm: expected "backward", "ortho" or "forward", got "unit"'],
  [() => dct([1, 2], { n: 4 } as never), 'got "n"'],
  [() => dct([1, 2], 3 as never), 'options: expected an object such as { type: 2 }, got 3'],
  [() => dct([1, 2], { axis: 1 }), 'axis: expected a whole number from -1 to 0, got 1'],
  [() => dct([1, 2], { shape: [2, 2] }), 'x: expected 4 entries for the shape [2, 2], got 2'],
  [() => dct([1, 2], { threads: 0 }), 'threads: expected'],
  [() => dct([1], { type: 1 }), 'dct of type 1: expected a length of at least 2, got 1'],
  [() => dst([]), 'expected a length of at least 1, got 0'],
  [() => dst([[1, 2]] as never), 'Pass a flat array and its shape'],
  [() => dst('12' as never), 'x: expected an array of numbers, got "12"'],
  [() => dstPlan(2.5), 'shape: expected whole numbers from 0, got [2.5]'],
  [() => dstPlan(2).apply([1, 2], new Float64Array(3)), 'y: expected a Float64Array of length 2'],
])('refuses a wrong argument (%#)', (call, message) => {
  expect(call).toThrow(message);
});
