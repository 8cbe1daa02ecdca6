import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { kroneckerProduct, kroneckerSum } from '../src/index.ts';

const wavy = (n, phase, bandwidth = n) =>
  Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (Math.abs(i - j) > bandwidth ? 0 : Math.sin(phase + 3 * i + 7 * j * j))),
  );

/** One entry of the product, from the definition. */
function entryOf(terms, x, row) {
  let sum = 0;
  for (const factors of terms) {
    x.forEach((value, column) => {
      let [i, j, weight] = [row, column, value];
      for (const factor of factors) {
        weight *= factor[i % factor.length][j % factor.length];
        [i, j] = [Math.floor(i / factor.length), Math.floor(j / factor.length)];
      }
      sum += weight;
    });
  }
  return sum;
}

describe.each([{ backend: 'simd', threads: 1 }, { backend: 'simd', threads: 3 }, { backend: 'portable' }])(
  '%o',
  (options) => {
    function check(shape, count, bandwidth) {
      const shared = shape.map((n, k) => wavy(n, k, bandwidth));
      const terms = Array.from({ length: count }, (_, t) =>
        shape.map((n, k) => (k === t ? wavy(n, 9 + t, bandwidth) : shared[k])),
      );
      const operator = kroneckerSum(terms, options);
      const x = new Float64Array(operator.size).map((_, i) => Math.cos(i * i));
      const y = new Float64Array(operator.size).fill(Number.NaN);
      operator.apply(x, y);
      operator.dispose();
      expect(y.every(Number.isFinite)).toBe(true);
      for (const share of [0, 0.31, 0.5, 0.77, 1]) {
        const row = Math.round(share * (y.length - 1));
        expect(y[row]).toBeCloseTo(entryOf(terms, x, row), 10);
      }
    }

    test('a sum of products agrees with its definition', () => {
      const shapes = fc.array(fc.integer({ min: 1, max: 19 }), { minLength: 1, maxLength: 3 });
      fc.assert(
        fc.property(shapes, fc.integer({ min: 1, max: 4 }), (shape, count) => check(shape, count)),
        { seed: 1, numRuns: 30 },
      );
    });

    test('so does one that takes several strips and threads', () => {
      check([21, 70, 23], 3, 3);
      check([300, 170], 2, 2);
    });
  },
);

test('a banded factor stands for the whole symmetric matrix', () => {
  const y = new Float64Array(3);
  kroneckerProduct([{ size: 3, bandwidth: 1, values: Float64Array.of(2, -1, 2, -1, 2, 0) }]).apply(
    Float64Array.of(1, 2, 4),
    y,
  );
  expect([...y]).toEqual([0, -1, 6]);
});

test('wrong factors are named', () => {
  expect(() => kroneckerSum([[wavy(2, 0)], [wavy(3, 0)]])).toThrow(
    'terms[1]: expected factors of sizes 2, as the first term has, got 3',
  );
  expect(() => kroneckerProduct([[[1, 2]]])).toThrow('terms[0][0][0]: expected a row of 1 numbers');
  expect(() => kroneckerSum([])).toThrow('at least one term');
});
