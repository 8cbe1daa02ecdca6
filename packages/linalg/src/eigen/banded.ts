import type { Work } from '@iffd/runtime';
import { type BandedMatrix, bandedEntry } from '../banded-matrix.ts';
import { denseEigenpairs } from './dense.ts';
import type { Eigenpairs } from './eigenpairs.ts';

export function denseFromBanded(matrix: BandedMatrix): Float64Array {
  const { size } = matrix;
  return new Float64Array(size * size).map((_, at) => bandedEntry(matrix, Math.floor(at / size), at % size));
}

export function* bandedEigenpairs(stiffness: BandedMatrix, mass: BandedMatrix): Work<Eigenpairs> {
  yield;
  return denseEigenpairs(denseFromBanded(stiffness), denseFromBanded(mass), mass.size);
}
