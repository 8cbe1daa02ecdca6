import type { ArrayType } from '@iffd/runtime';

export type Reals = Float64Array | Float32Array;
export type Precision = ArrayType<Reals>;
