import { finish } from '@iffd/runtime';
import { checkBanded, checkFinite, checkSymmetric, describeValue } from '../arguments.ts';
import type { BandedMatrix } from '../banded-matrix.ts';
import { bandedEigenpairs, denseFromBanded } from './banded.ts';
import { denseEigenpairs } from './dense.ts';
import type { Eigenpairs } from './eigenpairs.ts';

/** Checks a matrix of either form, and returns its size. */
function checkedSize(name: string, matrix: BandedMatrix | Float64Array): number {
  if (!(matrix instanceof Float64Array)) {
    if (typeof matrix !== 'object' || matrix === null || !('bandwidth' in matrix))
      throw new TypeError(`${name}: expected a banded matrix or a Float64Array, got ${describeValue(matrix)}`);
    checkBanded(name, matrix);
    return matrix.size;
  }
  const n = Math.round(Math.sqrt(matrix.length));
  if (n * n !== matrix.length) throw new RangeError(`${name}: expected n × n entries, got ${matrix.length}`);
  checkFinite(name, matrix);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++)
      checkSymmetric(name, i, j, matrix[i * n + j], matrix[j * n + i], matrix[i * n + i], matrix[j * n + j]);
  }
  return n;
}

/**
 * Solves K·q = λ·M·q for symmetric K and positive definite M. Each is banded, or a `Float64Array` of n × n entries.
 * Two banded matrices cost O(n² · bandwidth²), and their small eigenvalues stay accurate on graded meshes. Otherwise
 * it costs O(n³), and errors are relative to the largest eigenvalue.
 *
 * @example
 * const { values, vectors } = generalizedEigen(Float64Array.of(2, -1, -1, 2), Float64Array.of(1, 0, 0, 1));
 * // values = [1, 3], and the first vector is vectors.subarray(0, 2)
 */
export function generalizedEigen(
  stiffness: BandedMatrix | Float64Array,
  mass: BandedMatrix | Float64Array,
): Eigenpairs {
  const n = checkedSize('stiffness', stiffness);
  const size = checkedSize('mass', mass);
  if (size !== n) throw new RangeError(`mass: expected the size ${n} of the stiffness matrix, got ${size}`);
  if (!(stiffness instanceof Float64Array || mass instanceof Float64Array))
    return finish(bandedEigenpairs(stiffness, mass));
  const dense = (matrix: BandedMatrix | Float64Array): Float64Array =>
    matrix instanceof Float64Array ? matrix : denseFromBanded(matrix);
  return denseEigenpairs(dense(stiffness), dense(mass), n);
}
