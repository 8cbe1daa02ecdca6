import { requireInteger, requireList } from './arguments.ts';
import { findSpan, type KnotVector, requireKnotVector } from './knots.ts';

/** The `degree + 1` B-splines that do not vanish at each of some points. */
export interface BasisValues {
  /** The index of the first such function, for each point. */
  first: Int32Array;
  /** `values[order][point * (degree + 1) + j]` is that derivative of the function `first[point] + j`. */
  values: Float64Array[];
}

/**
 * Evaluates the B-splines and their derivatives. At a knot the value is the limit from the right, and at the last
 * knot from the left.
 *
 * @example
 * const { first, values } = evaluateBasis(uniformKnots(2, 4), [0.5], 1);
 * // first[0] is 2, values[0] is 0.5, 0.5, 0, and the slopes values[1] are -4, 4, 0
 */
export function evaluateBasis(kv: KnotVector, points: ArrayLike<number>, derivatives = 0): BasisValues {
  requireKnotVector(kv);
  requireList('points', points);
  requireInteger('derivatives', derivatives, 0);
  const { degree, knots } = kv;
  const width = degree + 1;
  const start = knots[0];
  const end = knots[knots.length - 1];
  const rounding = 1e-12 * (Math.abs(start) + Math.abs(end));
  const first = new Int32Array(points.length);
  const values: Float64Array[] = [];
  for (let order = 0; order <= derivatives; order++) values.push(new Float64Array(points.length * width));
  const plain = values[0];
  let span = degree;
  for (let point = 0; point < points.length; point++) {
    const x = points[point];
    if (!(x >= knots[span] && x < knots[span + 1])) {
      if (!(x >= start - rounding && x <= end + rounding)) {
        throw new RangeError(`points[${point}]: expected a number in [${start}, ${end}], got ${x}`);
      }
      span = findSpan(kv, x);
    }
    first[point] = span - degree;
    const at = point * width;
    plain[at] = 1;
    for (let q = 1; q <= degree; q++) {
      // The derivative of order k is the basis of degree `degree − k`, differenced k times.
      const order = width - q;
      if (order <= derivatives) {
        const derivative = values[order];
        for (let j = 0; j < q; j++) derivative[at + j] = plain[at + j];
        for (let r = q; r <= degree; r++) raiseByDerivative(knots, span, r, derivative, at);
      }
      raiseByValue(knots, span, q, x, plain, at);
    }
  }
  return { first, values };
}

/** Turns the q values of degree q − 1 at `row[at…]` into the q + 1 of degree q, by the Cox–de Boor recurrence. */
export function raiseByValue(knots: Float64Array, span: number, q: number, x: number, row: Float64Array, at: number) {
  let carry = 0;
  for (let j = 0; j < q; j++) {
    const left = knots[span + j + 1 - q];
    const right = knots[span + j + 1];
    const share = row[at + j] * ((x - left) / (right - left));
    row[at + j] = carry + (row[at + j] - share);
    carry = share;
  }
  row[at + q] = carry;
}

/** The same step for B′ᵢ = q (Bᵢ / (tᵢ₊q − tᵢ) − Bᵢ₊₁ / (tᵢ₊q₊₁ − tᵢ₊₁)), whose right side has degree q − 1. */
function raiseByDerivative(knots: Float64Array, span: number, q: number, row: Float64Array, at: number): void {
  let carry = 0;
  for (let j = 0; j < q; j++) {
    const slope = (q * row[at + j]) / (knots[span + j + 1] - knots[span + j + 1 - q]);
    row[at + j] = carry - slope;
    carry = slope;
  }
  row[at + q] = carry;
}
