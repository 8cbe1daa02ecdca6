import { describe, expect, test } from 'vitest';
import { pcg } from '../src/index.ts';

const n = 60;
const laplacian = {
  size: n,
  apply(x, y) {
    for (let i = 0; i < n; i++) y[i] = 2 * x[i] - (x[i - 1] ?? 0) - (x[i + 1] ?? 0);
  },
};
const diagonal = (values) => ({ size: values.length, apply: (x, y) => y.set(x.map((value, i) => value * values[i])) });
const ones = new Float64Array(n).fill(1);
const noise = ones.map((_, i) => Math.sin(i * i + 1));

describe.each(['simd', 'portable'])('%s', (backend) => {
  test.each([1, 1e-200, 1e200])('finds the parabola, for a load of %d', (scale) => {
    const result = pcg(
      laplacian,
      ones.map(() => scale),
      { tolerance: 1e-12, backend },
    );
    expect(result).toMatchObject({ converged: true, stop: 'tolerance' });
    expect(result.residuals).toHaveLength(result.iterations + 1);
    for (const [i, value] of result.solution.entries()) expect(value / scale).toBeCloseTo(((i + 1) * (n - i)) / 2, 8);
  });

  test('estimates the condition number', () => {
    const exact = 1 / Math.tan(Math.PI / (2 * n + 2)) ** 2;
    expect(pcg(laplacian, noise, { tolerance: 1e-12, backend }).conditionEstimate / exact).toBeCloseTo(1, 3);
  });

  test.each([false, true])('takes one iteration for each distinct eigenvalue (flexible: %s)', (flexible) => {
    const values = ones.map((_, i) => (i + 1) * (1 + (i % 3)));
    const result = pcg(diagonal(values), noise, {
      preconditioner: diagonal(ones.map((_, i) => 1 / (i + 1))),
      flexible,
      backend,
    });
    expect(result.iterations).toBe(3);
    expect(result.conditionEstimate).toBeCloseTo(3, 5);
  });
});

test('reports the true residual when it stops early', () => {
  const { solution, relativeResidual, ...result } = pcg(laplacian, noise, { maxIterations: 5 });
  const product = new Float64Array(n);
  laplacian.apply(solution, product);
  expect(result).toMatchObject({ converged: false, stop: 'iterations', iterations: 5 });
  expect(relativeResidual).toBeCloseTo(
    Math.hypot(...product.map((value, i) => value - noise[i])) / Math.hypot(...noise),
    12,
  );
});

test('gives up soon on a tolerance below rounding', () => {
  const result = pcg(laplacian, noise, { tolerance: 1e-30 });
  expect(result.stop).toBe('rounding');
  expect(result.relativeResidual).toBeLessThan(1e-13);
  expect(result.iterations).toBeLessThan(1000);
});

test('stops on an indefinite matrix, and solves a zero load at once', () => {
  expect(pcg(diagonal([1, -2]), [1, 1])).toMatchObject({ converged: false, stop: 'indefinite' });
  expect(pcg(laplacian, new Float64Array(n))).toMatchObject({ converged: true, iterations: 0, relativeResidual: 0 });
});

test('wrong arguments are named', () => {
  expect(() => pcg(laplacian, [1, 2])).toThrow('expected a matrix of size 2, as the right-hand side has, got 60');
  expect(() => pcg(laplacian, ones.with(3, Number.NaN))).toThrow('got NaN at index 3');
  expect(() => pcg(laplacian, ones, { tolerance: -1 })).toThrow('expected a positive tolerance, got -1');
  expect(() => pcg(laplacian, ones, 1e-12 as never)).toThrow('expected the options as an object');
  expect(() => pcg(laplacian, ones, laplacian as never)).toThrow('got an operator');
});
