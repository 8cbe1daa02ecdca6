// What the other iffd packages build on. Nothing here is stable.
export * from './banded-matrix.ts';
export * from './kernels/move.ts';
export * from './kernels/product.ts';
export * from './operator.ts';
export * from './reals.ts';
export * from './sparse-matrix.ts';
export * from './vectors.ts';
