import { type BandedMatrix, bandedEigenpairs, denseBlockMap, type Precision } from '@iffd/linalg/internal';
import type { Work, Workspace } from '@iffd/runtime';
import type { Direction } from './direction.ts';
import { diagonalOf, floats, weightedSum } from './matrices.ts';

/**
 * The exact eigenvectors of K·q = λ·M·q. They come from M·q = μ·(K + shift·M)·q, with a shift in the middle of the
 * spectrum: both of its ends then keep half their digits, where graded knots would cost the low end all.
 */
export function* denseDirection(
  workspace: Workspace,
  stiffness: BandedMatrix,
  mass: BandedMatrix,
  precision: Precision,
): Work<Direction> {
  const { size } = mass;
  const massDiagonal = diagonalOf(mass);
  const quotients = diagonalOf(stiffness)
    .map((value, i) => value / massDiagonal[i])
    .sort();
  const shift = Math.sqrt(quotients[0] * quotients[size - 1]) / size;
  const shifted = weightedSum([
    [1, stiffness],
    [shift, mass],
  ]);
  const { values, vectors } = yield* bandedEigenpairs(mass, shifted);
  const eigenvalues = new Float64Array(size);
  const byMode = new Float64Array(size * size);
  const byFunction = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    const inverse = Math.max(values[size - 1 - j], Number.EPSILON / shift);
    eigenvalues[j] = Math.max(1 / inverse - shift, Number.EPSILON * shift);
    const scale = 1 / Math.sqrt(inverse);
    for (let i = 0; i < size; i++)
      byMode[j * size + i] = byFunction[i * size + j] = scale * vectors[(size - 1 - j) * size + i];
  }
  if (floats(stiffness)) eigenvalues[0] = 0;
  return {
    eigenvalues,
    forward: denseBlockMap(workspace, size, size, byMode, precision),
    backward: denseBlockMap(workspace, size, size, byFunction, precision),
  };
}
