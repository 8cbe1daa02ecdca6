/** A factorised matrix A. */
export interface Factorization {
  readonly size: number;
  /** x = A⁻¹·b. It returns `x`, which may be `b`, and allocates nothing when `x` is given. */
  solve(b: Float64Array, x?: Float64Array): Float64Array;
}

/** Refuses a pivot that is not positive, or that is only what rounding has left of its diagonal entry in `steps` steps. */
export function checkPivot(name: string, row: number, pivot: number, diagonal: number, steps: number): void {
  if (pivot > 0 && pivot > (2 + steps) * Number.EPSILON * diagonal) return;
  throw new RangeError(
    `${name}: expected a positive definite matrix, got one that is ${pivot < -1e-10 * Math.abs(diagonal) ? 'indefinite' : 'singular'} (the pivot of row ${row} is ${pivot})`,
  );
}
