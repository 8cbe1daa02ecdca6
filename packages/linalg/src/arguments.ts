import type { BandedMatrix } from './banded-matrix.ts';

/** Names a value in a message: `Array of length 3`, `"two"`, `undefined`. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return 'length' in value ? `${value.constructor?.name} of length ${value.length}` : 'an object';
}

export function checkVector(name: string, vector: Float64Array, length: number): void {
  if (vector instanceof Float64Array && vector.length === length) return;
  const Failure = vector instanceof Float64Array ? RangeError : TypeError;
  throw new Failure(`${name}: expected a Float64Array of length ${length}, got ${describeValue(vector)}`);
}

export function checkCount(name: string, count: number): void {
  if (!(Number.isInteger(count) && count >= 0))
    throw new RangeError(`${name}: expected a whole number from 0, got ${describeValue(count)}`);
}

export function checkFinite(name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]))
      throw new RangeError(`${name}[${i}]: expected a finite number, got ${describeValue(values[i])}`);
  }
}

export function checkBanded(name: string, matrix: BandedMatrix): void {
  if (typeof matrix !== 'object' || matrix === null)
    throw new TypeError(`${name}: expected { size, bandwidth, values }, got ${describeValue(matrix)}`);
  checkCount(`${name}.size`, matrix.size);
  checkCount(`${name}.bandwidth`, matrix.bandwidth);
  checkVector(`${name}.values`, matrix.values, matrix.size * (matrix.bandwidth + 1));
  checkFinite(`${name}.values`, matrix.values);
}
