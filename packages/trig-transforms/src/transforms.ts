import { checkOptions, checkRequest, checkSamples, type TransformOptions } from './options.ts';
import type { TransformPlan } from './plan.ts';
import { recentPlan } from './recent-plans.ts';
import type { Kind } from './reduction/types.ts';

function planFor(kind: Kind, x: ArrayLike<number>, options: TransformOptions): TransformPlan {
  checkSamples(x);
  checkOptions(options, 'shape');
  return recentPlan(checkRequest(kind, options.shape ?? [x.length], options));
}

/**
 * The discrete sine transform, as `scipy.fft.dst` defines it.
 *
 * @example
 * dst([1, 2, 3], { type: 1 }); // [9.657, -4, 1.657]
 */
export function dst(x: ArrayLike<number>, options: TransformOptions = {}): Float64Array {
  return planFor('dst', x, options).apply(x);
}

/**
 * The inverse of `dst` with the same options.
 *
 * @example
 * idst(dst([1, 2, 3], { type: 4 }), { type: 4 }); // [1, 2, 3]
 */
export function idst(x: ArrayLike<number>, options: TransformOptions = {}): Float64Array {
  return planFor('dst', x, options).applyInverse(x);
}

/**
 * The discrete cosine transform, as `scipy.fft.dct` defines it.
 *
 * @example
 * dct(pixels, { shape: [height, width], axis: 0, norm: 'ortho' }); // every column
 */
export function dct(x: ArrayLike<number>, options: TransformOptions = {}): Float64Array {
  return planFor('dct', x, options).apply(x);
}

/**
 * The inverse of `dct` with the same options.
 *
 * @example
 * idct([8, 0, 0, 0]); // [1, 1, 1, 1]
 */
export function idct(x: ArrayLike<number>, options: TransformOptions = {}): Float64Array {
  return planFor('dct', x, options).applyInverse(x);
}
