import type { Work } from '@iffd/runtime';
import { type BandedMatrix, bandedEntry } from '../banded-matrix.ts';
import { definiteFactors } from '../factorisations/banded-cholesky.ts';
import { denseEigenpairs } from './dense.ts';
import { type Eigenpairs, sortEigenpairs } from './eigenpairs.ts';
import { Pencil } from './pencil.ts';
import { RayleighIteration } from './rayleigh.ts';

export function denseFromBanded(matrix: BandedMatrix): Float64Array {
  const { size } = matrix;
  return new Float64Array(size * size).map((_, at) => bandedEntry(matrix, Math.floor(at / size), at % size));
}

/** All eigenpairs, or nothing if one of them fails its check. */
export function* iteratedEigenpairs(stiffness: BandedMatrix, mass: BandedMatrix): Work<Eigenpairs | undefined> {
  const { size } = mass;
  const pencil = new Pencil(stiffness, mass);
  const iteration = new RayleighIteration(pencil);
  const { values, vectors } = iteration;
  for (let j = 0; j < size; j++) {
    if (!iteration.next()) return undefined;
    if (j % 8 === 7) yield;
  }
  for (let j = 0; j < size; j++) {
    values[j] *= pencil.valueScale;
    for (let i = 0; i < size; i++) vectors[j * size + i] *= pencil.vectorScales[i];
  }
  return sortEigenpairs({ values, vectors });
}

/**
 * All eigenpairs of two banded matrices, of which the second is positive definite, in O(size² · bandwidth²).
 * A zero eigenvalue comes out as rounding of either sign.
 */
export function* bandedEigenpairs(stiffness: BandedMatrix, mass: BandedMatrix): Work<Eigenpairs> {
  definiteFactors('mass', mass);
  const pairs = mass.size > 1 ? yield* iteratedEigenpairs(stiffness, mass) : undefined;
  return pairs ?? denseEigenpairs(denseFromBanded(stiffness), denseFromBanded(mass), mass.size);
}
