import { breakpoints, type KnotVector } from '@iffd/bspline';
import { interval, parameterAt } from '../patch/net.ts';

/**
 * Restores knots that a file has rounded: 0.3333333 becomes 1/3. A knot moves by less than one unit of its last digit,
 * and only when it has five digits or more.
 */
export function snapKnots(kv: KnotVector): KnotVector {
  if (kv.knots.length === 2 * kv.degree + 2) return kv;
  const merged = { degree: kv.degree, knots: mergeTwins(kv) };
  const [start, end] = interval(merged);
  const { points, multiplicities } = breakpoints(merged);
  const spans = points.length - 1;
  for (let i = 1, at = multiplicities[0]; i < spans; at += multiplicities[i++]) {
    const rounding = (0.9 * lastDigit(points[i])) / (end - start);
    if (rounding > 1e-5) continue;
    const t = (points[i] - start) / (end - start);
    // With denominators up to 0.1 / √rounding, fewer than one arbitrary number in a hundred is that close by chance.
    const fraction =
      Math.abs(t - i / spans) <= rounding ? i / spans : simpleFraction(t, rounding, 0.1 / Math.sqrt(rounding));
    if (fraction === undefined) continue;
    const snapped = parameterAt(merged, fraction);
    const room = Math.min(points[i] - points[i - 1], points[i + 1] - points[i]);
    if (Math.abs(snapped - points[i]) < room / 100) merged.knots.fill(snapped, at, at + multiplicities[i]);
  }
  return merged;
}

/** Makes inner knots equal that differ only in their last bits, as far as the spline stays continuous. */
function mergeTwins({ degree, knots }: KnotVector): Float64Array {
  const merged = knots.slice();
  for (let i = degree + 2; i < knots.length - degree - 1; i++) {
    const isTwin = knots[i] - merged[i - 1] <= 1e-14 * Math.abs(knots[i]);
    if (isTwin && merged[i - degree] !== merged[i - 1]) merged[i] = merged[i - 1];
  }
  return merged;
}

/** The value of the last digit in the shortest decimal form of x. */
function lastDigit(x: number): number {
  const [digits, exponent] = Math.abs(x).toExponential().split('e');
  return 10 ** (Number(exponent) - Math.max(0, digits.length - 2));
}

/** The first convergent of the continued fraction of t that lies within `tolerance`, if its denominator is small. */
function simpleFraction(t: number, tolerance: number, largest: number): number | undefined {
  let [p, q, previousP, previousQ, rest] = [0, 1, 1, 0, t];
  while (q <= Math.min(largest, 1e5)) {
    if (Math.abs(t - p / q) <= tolerance) return p / q;
    const term = Math.floor(1 / rest);
    [p, q, previousP, previousQ, rest] = [term * p + previousP, term * q + previousQ, p, q, 1 / rest - term];
  }
  return undefined;
}
