export type { BandedMatrix } from './banded-matrix.ts';
export type { LinearOperator } from './operator.ts';
export type { SparseMatrix } from './sparse-matrix.ts';
