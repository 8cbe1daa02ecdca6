import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { checkPivot } from '../factorisations/factorisation.ts';
import { type Eigenpairs, sortEigenpairs } from './eigenpairs.ts';

/** The lower triangular L with L·Lᵀ = mass. */
function choleskyFactor(mass: Float64Array, n: number): Float64Array {
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = mass[i * n + j];
      for (let k = 0; k < j; k++) sum -= lower[i * n + k] * lower[j * n + k];
      if (j === i) checkPivot('mass', i, sum, mass[i * n + i], 0);
      lower[i * n + j] = j === i ? Math.sqrt(sum) : sum / lower[j * n + j];
    }
  }
  return lower;
}

/** L⁻¹·Aᵀ */
function solveTransposed(lower: Float64Array, a: Float64Array, n: number): Float64Array {
  const result = new Float64Array(n * n);
  const x = new Float64Array(n);
  for (let row = 0; row < n; row++) {
    for (let i = 0; i < n; i++) {
      let sum = a[row * n + i];
      for (let k = 0; k < i; k++) sum -= lower[i * n + k] * x[k];
      result[i * n + row] = x[i] = sum / lower[i * n + i];
    }
  }
  return result;
}

/**
 * All eigenpairs of two dense symmetric n × n matrices, of which the second is positive definite, in O(n³).
 * Errors are relative to the largest eigenvalue.
 */
export function denseEigenpairs(stiffness: Float64Array, mass: Float64Array, n: number): Eigenpairs {
  if (n === 0) return { values: new Float64Array(0), vectors: new Float64Array(0) };
  const lower = choleskyFactor(mass, n);
  const reduced = solveTransposed(lower, solveTransposed(lower, stiffness, n), n);
  for (let i = 0; i < n; i++)
    for (let j = 0; j < i; j++) reduced[i * n + j] = reduced[j * n + i] = (reduced[i * n + j] + reduced[j * n + i]) / 2;
  const decomposition = new EigenvalueDecomposition(Matrix.from1DArray(n, n, reduced), { assumeSymmetric: true });
  const values = Float64Array.from(decomposition.realEigenvalues);
  const vectors = Float64Array.from(decomposition.eigenvectorMatrix.transpose().to1DArray());
  // q ← L⁻ᵀ·q
  for (let q = 0; q < n * n; q += n) {
    for (let i = n - 1; i >= 0; i--) {
      vectors[q + i] /= lower[i * n + i];
      for (let k = 0; k < i; k++) vectors[q + k] -= lower[i * n + k] * vectors[q + i];
    }
  }
  return sortEigenpairs({ values, vectors });
}
