import { requireInteger } from './arguments.ts';
import { breakpoints, type KnotVector } from './knots.ts';

/** ∫f ≈ Σ weights[i] · f(points[i]), with the points in increasing order. */
export interface Quadrature {
  points: Float64Array;
  weights: Float64Array;
}

/**
 * The Gauss rule with n points on [0, 1]. It is exact up to degree 2n − 1.
 *
 * @example
 * gaussLegendre(1); // the point 0.5, with weight 1
 */
export function gaussLegendre(n: number): Quadrature {
  requireInteger('number of points', n, 1);
  const points = new Float64Array(n);
  const weights = new Float64Array(n);
  for (let i = 0; 2 * i < n; i++) {
    // Newton's method on the Legendre polynomial Pₙ. Its last round only renews the slope at the root.
    let x = Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let round = 0; round < 6; round++) {
      let previous = 1;
      let value = x;
      for (let k = 2; k <= n; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
      }
      slope = (n * (previous - x * value)) / ((1 - x) * (1 + x));
      x -= value / slope;
    }
    points[i] = (1 - x) / 2;
    points[n - 1 - i] = (1 + x) / 2;
    weights[i] = weights[n - 1 - i] = 1 / ((1 - x) * (1 + x) * slope * slope);
  }
  return { points, weights };
}

/**
 * A Gauss rule on every element of a knot vector, element after element.
 *
 * @example
 * gaussQuadrature(uniformKnots(3, 10)).points.length; // 40
 */
export function gaussQuadrature(kv: KnotVector, pointsPerElement: number = kv?.degree + 1): Quadrature {
  const ends = breakpoints(kv).points;
  const rule = gaussLegendre(pointsPerElement);
  const points = new Float64Array((ends.length - 1) * pointsPerElement);
  const weights = new Float64Array(points.length);
  for (let element = 0, at = 0; element + 1 < ends.length; element++) {
    const length = ends[element + 1] - ends[element];
    for (let i = 0; i < pointsPerElement; i++, at++) {
      points[at] = ends[element] + length * rule.points[i];
      weights[at] = length * rule.weights[i];
    }
  }
  return { points, weights };
}
