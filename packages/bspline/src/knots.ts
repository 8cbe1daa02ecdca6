import { finiteNumbers, requireInteger, requireList } from './arguments.ts';

/** An open knot vector: its first and last knots occur `degree + 1` times, and no knot more often. */
export interface KnotVector {
  readonly degree: number;
  readonly knots: Float64Array;
}

/** Throws unless `kv` has the form of a knot vector. It takes constant time: `knotVector` checks the values. */
export function requireKnotVector(kv: KnotVector): void {
  if (kv?.knots === undefined) {
    const got = Array.isArray(kv) || ArrayBuffer.isView(kv) ? 'an array' : String(kv);
    throw new TypeError(`knot vector: expected { degree, knots }, as knotVector(degree, knots) gives, got ${got}`);
  }
  const { degree, knots } = kv;
  requireInteger('degree', degree, 0);
  requireList('knots', knots);
  if (knots.length < 2 * (degree + 1)) {
    throw new RangeError(`knots: expected at least ${2 * (degree + 1)} for degree ${degree}, got ${knots.length}`);
  }
}

/**
 * Checks and copies an open knot vector, on any interval and with any multiplicities.
 *
 * @example
 * knotVector(2, [0, 0, 0, 0.5, 0.5, 1, 1, 1]); // quadratic, with a kink at 0.5
 */
export function knotVector(degree: number, knots: ArrayLike<number>): KnotVector {
  requireInteger('degree', degree, 0);
  const result = { degree, knots: finiteNumbers('knots', knots) };
  requireKnotVector(result);
  const order = degree + 1;
  for (let i = 1; i < knots.length; i++) {
    if (knots[i] < knots[i - 1]) {
      throw new RangeError(`knots: expected values that never decrease, got ${knots[i]} after ${knots[i - 1]}`);
    }
  }
  const { points, multiplicities } = breakpoints(result);
  multiplicities.forEach((count, i) => {
    const isEnd = i === 0 || i === points.length - 1;
    if (count > order || (isEnd && count < order)) {
      const wanted = isEnd
        ? `an open knot vector, with the end knot ${points[i]} exactly`
        : `the knot ${points[i]} at most`;
      throw new RangeError(`knots: expected ${wanted} ${order} times (degree + 1), got it ${count} times`);
    }
  });
  return result;
}

/**
 * The open knot vector with equal elements on [0, 1] and the greatest smoothness.
 *
 * @example
 * uniformKnots(2, 2).knots; // 0, 0, 0, 0.5, 1, 1, 1
 */
export function uniformKnots(degree: number, elements: number): KnotVector {
  requireInteger('degree', degree, 0);
  requireInteger('elements', elements, 1);
  const knots = new Float64Array(elements + 2 * degree + 1).fill(1, elements + degree);
  for (let i = 1; i < elements; i++) knots[degree + i] = i / elements;
  return { degree, knots };
}

/** The number of B-splines on a knot vector. */
export function basisSize(kv: KnotVector): number {
  requireKnotVector(kv);
  return kv.knots.length - kv.degree - 1;
}

/** The distinct knots, both ends included, and how often each occurs. */
export function breakpoints(kv: KnotVector): { points: Float64Array; multiplicities: Int32Array } {
  requireKnotVector(kv);
  const { knots } = kv;
  const points = new Float64Array(knots.length);
  const multiplicities = new Int32Array(knots.length);
  let count = 0;
  for (let i = 0; i < knots.length; i++) {
    if (i === 0 || knots[i] !== knots[i - 1]) points[count++] = knots[i];
    multiplicities[count - 1]++;
  }
  return { points: points.slice(0, count), multiplicities: multiplicities.slice(0, count) };
}

/** The index s with knots[s] ≤ x < knots[s + 1]. The last span includes its right end. */
export function findSpan({ degree, knots }: KnotVector, x: number): number {
  let low = degree;
  let high = knots.length - degree - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (knots[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
