import { checkBanded, checkVector } from '../arguments.ts';
import type { BandedMatrix } from '../banded-matrix.ts';
import { checkPivot, type Factorization } from './factorisation.ts';

/** Overwrites `x` with (L·D·Lᵀ)⁻¹·x. The band holds 1/D on its diagonal, and Lᵀ beside it. */
export function solveFactored({ size, bandwidth, values }: BandedMatrix, x: Float64Array): void {
  for (let i = 0, row = 0; i < size; i++, row += bandwidth + 1) {
    const value = x[i];
    for (let d = Math.min(bandwidth, size - 1 - i); d > 0; d--) x[i + d] -= values[row + d] * value;
  }
  for (let i = size - 1, row = i * (bandwidth + 1); i >= 0; i--, row -= bandwidth + 1) {
    let sum = x[i] * values[row];
    for (let d = Math.min(bandwidth, size - 1 - i); d > 0; d--) sum -= values[row + d] * x[i + d];
    x[i] = sum;
  }
}

/** One step of L·D·Lᵀ in place: eliminates unknown i from the rows below it. */
export function eliminate({ size, bandwidth, values }: BandedMatrix, i: number): void {
  const row = i * (bandwidth + 1);
  const last = row + Math.min(bandwidth, size - 1 - i);
  const inverse = 1 / values[row];
  values[row] = inverse;
  for (let at = row + 1, below = bandwidth; at <= last; at++, below += bandwidth) {
    const factor = values[at] * inverse;
    for (let k = at; k <= last; k++) values[k + below] -= factor * values[k];
    values[at] = factor;
  }
}

/** The factors of a positive definite matrix, as `solveFactored` takes them. */
export function definiteFactors(name: string, { size, bandwidth, values }: BandedMatrix): BandedMatrix {
  const factors = { size, bandwidth, values: values.slice() };
  for (let i = 0; i < size; i++) {
    checkPivot(name, i, factors.values[i * (bandwidth + 1)], values[i * (bandwidth + 1)], bandwidth);
    eliminate(factors, i);
  }
  return factors;
}

/**
 * Factorises a positive definite banded matrix, in O(size · bandwidth²).
 *
 * @example
 * const laplacian = { size: 3, bandwidth: 1, values: Float64Array.of(2, -1, 2, -1, 2, 0) };
 * bandedCholesky(laplacian).solve(Float64Array.of(1, 0, 1)); // [1, 1, 1]
 */
export function bandedCholesky(matrix: BandedMatrix): Factorization {
  checkBanded('matrix', matrix);
  const { size } = matrix;
  const factors = definiteFactors('matrix', matrix);
  return {
    size,
    solve(b, x = new Float64Array(size)) {
      checkVector('b', b, size);
      checkVector('x', x, size);
      x.set(b);
      solveFactored(factors, x);
      return x;
    },
  };
}
