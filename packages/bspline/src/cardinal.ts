import { requireInteger } from './arguments.ts';

/**
 * The B-spline with unit knot spacing that is centred at 0. Its support is |x| < (degree + 1) / 2.
 *
 * @example
 * cardinalBSpline(3, 0); // 2/3
 */
export function cardinalBSpline(degree: number, x: number): number {
  requireInteger('degree', degree, 0);
  if (typeof x !== 'number' || Number.isNaN(x)) throw new RangeError(`x: expected a number, got ${x}`);
  // By symmetry, measure from the nearer end of the support: small values then keep their relative accuracy.
  const shifted = (degree + 1) / 2 + (degree === 0 ? x : -Math.abs(x));
  if (shifted < 0 || shifted >= degree + 1) return 0;
  const piece = Math.floor(shifted);
  const t = shifted - piece;
  // values[j] is the spline on the knots 0, 1, …, q + 1 at t + j.
  const values = new Float64Array(piece + 1);
  values[0] = 1;
  for (let q = 1; q <= degree; q++) {
    for (let j = piece; j > 0; j--) values[j] = ((t + j) * values[j] + (q + 1 - t - j) * values[j - 1]) / q;
    values[0] *= t / q;
  }
  return values[piece];
}
