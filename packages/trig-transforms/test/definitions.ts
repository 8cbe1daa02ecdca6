import type { TransformType } from '../src/index.ts';

export const kinds = ['dst', 'dct'] as const;
export const types: TransformType[] = [1, 2, 3, 4];
export const transforms = kinds.flatMap((kind) => types.map((type) => ({ kind, type })));

/** Entry [k, j] of the plain matrix. The angle is reduced in whole numbers, so that it holds for long lines too. */
export function plainEntry(kind: 'dst' | 'dct', type: TransformType, length: number, k: number, j: number): number {
  const whole = kind === 'dst' ? 2 : 0;
  const n = type > 1 ? length : length + whole - 1;
  const product = (2 * k + (type > 2 ? 1 : whole)) * (2 * j + (type % 2 === 0 ? 1 : whole));
  const angle = (Math.PI * (((product + 4 * n) % (8 * n)) - 4 * n)) / (4 * n);
  return kind === 'dst' ? Math.sin(angle) : Math.cos(angle);
}

/** Output k of SciPy's transform without normalisation, by a compensated sum. */
export function definition(kind: 'dst' | 'dct', type: TransformType, x: ArrayLike<number>, k: number): number {
  const last = x.length - 1;
  let sum = 0;
  let lost = 0;
  for (let j = 0; j <= last; j++) {
    const once = kind === 'dct' ? (j === 0 && type % 2 === 1) || (j === last && type === 1) : j === last && type === 3;
    const term = (once ? 1 : 2) * x[j] * plainEntry(kind, type, x.length, k, j) - lost;
    lost = sum + term - sum - term;
    sum += term;
  }
  return sum;
}

export function noise(length: number, seed = 1): Float64Array {
  let state = seed;
  return new Float64Array(length).map(() => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  });
}

export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let error = 0;
  let norm = 0;
  for (let i = 0; i < expected.length; i++) {
    error += (actual[i] - expected[i]) ** 2;
    norm += expected[i] ** 2;
  }
  return Math.sqrt(error / norm);
}
