import type { BandedMatrix } from './banded-matrix.ts';
import type { SparseMatrix } from './sparse-matrix.ts';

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

/** Compares A[i,j] with A[j,i]. Rounding is judged against the two diagonal entries too. */
export function checkSymmetric(
  name: string,
  i: number,
  j: number,
  ij: number,
  ji: number,
  ii: number,
  jj: number,
): void {
  if (Math.abs(ij - ji) <= 1e-8 * (Math.abs(ij) + Math.sqrt(Math.abs(ii)) * Math.sqrt(Math.abs(jj)))) return;
  throw new RangeError(`${name}: expected a symmetric matrix, got ${ij} at [${i}, ${j}] and ${ji} at [${j}, ${i}]`);
}

export function checkSparse(name: string, matrix: SparseMatrix): void {
  if (
    !(
      matrix?.starts instanceof Int32Array &&
      matrix.columns instanceof Int32Array &&
      matrix.values instanceof Float64Array
    )
  )
    throw new TypeError(
      `${name}: expected { rowCount, columnCount, starts: Int32Array, columns: Int32Array, values: Float64Array }, got ${describeValue(matrix)}`,
    );
  const { rowCount, columnCount, starts, columns, values } = matrix;
  checkCount(`${name}.rowCount`, rowCount);
  checkCount(`${name}.columnCount`, columnCount);
  if (starts.length !== rowCount + 1)
    throw new RangeError(`${name}.starts: expected ${rowCount + 1} entries, got ${starts.length}`);
  const room = Math.min(columns.length, values.length);
  for (let row = 0; row <= rowCount; row++) {
    const [least, most] = row === 0 ? [0, 0] : [starts[row - 1], room];
    if (starts[row] < least || starts[row] > most)
      throw new RangeError(`${name}.starts[${row}]: expected a number from ${least} to ${most}, got ${starts[row]}`);
  }
  for (let t = 0; t < starts[rowCount]; t++) {
    if (columns[t] < 0 || columns[t] >= columnCount)
      throw new RangeError(`${name}.columns[${t}]: expected a number from 0 to ${columnCount - 1}, got ${columns[t]}`);
  }
  checkFinite(`${name}.values`, values.subarray(0, starts[rowCount]));
}
