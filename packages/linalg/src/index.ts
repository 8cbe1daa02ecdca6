export type { BandedMatrix } from './banded-matrix.ts';
export { bandedCholesky } from './factorisations/banded-cholesky.ts';
export type { Factorisation } from './factorisations/factorisation.ts';
export { type PcgOptions, type PcgResult, pcg } from './krylov/pcg.ts';
export type { LinearOperator } from './operator.ts';
export type { SparseMatrix } from './sparse-matrix.ts';
