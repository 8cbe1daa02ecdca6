/** Throws unless `value` is an integer of at least `least`. */
export function requireInteger(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least) {
    const got = typeof value === 'string' ? `"${value}"` : String(value);
    throw new RangeError(`${name}: expected an integer of at least ${least}, got ${got}`);
  }
}

export function requireList(name: string, values: ArrayLike<number>): void {
  if (typeof values !== 'object' || typeof values?.length !== 'number') {
    throw new TypeError(`${name}: expected an array of numbers, got ${String(values)}`);
  }
}

/** A copy of a list of finite numbers. Throws on anything else. */
export function finiteNumbers(name: string, values: ArrayLike<number>): Float64Array {
  requireList(name, values);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new RangeError(`${name}[${i}]: expected a finite number, got ${values[i]}`);
  }
  return new Float64Array(values);
}
