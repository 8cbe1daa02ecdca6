import { finiteNumbers, requireInteger } from './arguments.ts';
import { raiseByValue } from './basis.ts';
import { basisSize, findSpan, type KnotVector, knotVector } from './knots.ts';

/** The function Σ coefficients[i] · Bᵢ. */
export interface Spline {
  knots: KnotVector;
  coefficients: Float64Array;
}

/**
 * The same function on a knot vector with further knots, which may come in any order and repeat.
 *
 * @example
 * insertKnots({ knots: uniformKnots(1, 1), coefficients: Float64Array.of(0, 4) }, [0.25]).coefficients; // 0, 1, 4
 */
export function insertKnots(spline: Spline, newKnots: ArrayLike<number>): Spline {
  checkSpline(spline);
  const { degree, knots: old } = spline.knots;
  const added = finiteNumbers('newKnots', newKnots);
  const outside = added.find((knot) => knot <= old[0] || knot >= old[old.length - 1]);
  if (outside !== undefined) {
    throw new RangeError(`newKnots: expected values inside (${old[0]}, ${old[old.length - 1]}), got ${outside}`);
  }
  const merged = new Float64Array(old.length + added.length);
  merged.set(old);
  merged.set(added, old.length);
  const knots = knotVector(degree, merged.sort());
  const row = new Float64Array(degree + 1);
  const coefficients = new Float64Array(basisSize(knots)).map((_, i) => blossom(spline, merged, i, degree + 1, row));
  return { knots, coefficients };
}

/**
 * The same function with a degree that is higher by `by`, and the same smoothness at every knot.
 *
 * @example
 * elevateDegree({ knots: uniformKnots(1, 1), coefficients: Float64Array.of(0, 4) }, 1).coefficients; // 0, 2, 4
 */
export function elevateDegree(spline: Spline, by: number): Spline {
  checkSpline(spline);
  requireInteger('by', by, 0);
  let result: Spline = { knots: spline.knots, coefficients: new Float64Array(spline.coefficients) };
  for (let step = 0; step < by; step++) result = elevateOnce(result);
  return result;
}

/** The blossom of degree p + 1 is the mean of those of degree p that each leave out one argument. */
function elevateOnce(spline: Spline): Spline {
  const degree = spline.knots.degree + 1;
  const repeated = Array.from(spline.knots.knots).flatMap((t, i, all) => (t === all[i + 1] ? [t] : [t, t]));
  const knots = knotVector(degree, repeated);
  const row = new Float64Array(degree);
  const coefficients = new Float64Array(basisSize(knots)).map((_, i) => {
    let sum = 0;
    for (let omit = 1; omit <= degree; omit++) sum += blossom(spline, knots.knots, i, omit, row);
    return sum / degree;
  });
  return { knots, coefficients };
}

/** The spline's blossom at the knots that follow fine[i], without fine[i + omit]: the Oslo algorithm. */
function blossom({ knots, coefficients }: Spline, fine: Float64Array, i: number, omit: number, row: Float64Array) {
  const span = findSpan(knots, fine[i]);
  row[0] = 1;
  for (let q = 1; q <= knots.degree; q++) raiseByValue(knots.knots, span, q, fine[i + (q < omit ? q : q + 1)], row, 0);
  let sum = 0;
  for (let j = 0; j <= knots.degree; j++) sum += row[j] * coefficients[span - knots.degree + j];
  return sum;
}

function checkSpline(spline: Spline): void {
  if (spline?.knots === undefined) throw new TypeError(`spline: expected { knots, coefficients }, got ${spline}`);
  const { knots, coefficients } = spline;
  if (coefficients?.length !== basisSize(knots)) {
    throw new RangeError(`coefficients: expected ${basisSize(knots)} (one per B-spline), got ${coefficients?.length}`);
  }
  finiteNumbers('coefficients', coefficients);
}
