// Plain quadrature, point by point, which shares nothing with the package but the bases and the patches.
import { basisSize, evaluateBasis, gaussQuadrature, uniformKnots } from '@iffd/bspline';
import { builtInGeometry, createPatch, evaluatePatch } from '@iffd/geometry';

export const builtIn = (name) => builtInGeometry(name).patches[0];

/** A rational patch with no structure at all. */
export function warped(dimension, spaceDimension = dimension) {
  const points = Array.from({ length: 3 ** dimension }, (_, at) =>
    Array.from(
      { length: spaceDimension },
      (_, i) => (i < dimension ? Math.floor(at / 3 ** i) % 3 : 0) / 2 + 0.06 * Math.sin(at * at + 5 * i),
    ),
  );
  return createPatch({
    knots: Array(dimension).fill(uniformKnots(2, 1)),
    points,
    weights: points.map((_, at) => 1 + 0.1 * Math.cos(3 * at)),
  });
}

const inner = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The inverse and the determinant, by Gauss–Jordan elimination. */
function invert(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => +(i === j))]);
  let determinant = 1;
  for (let i = 0; i < rows.length; i++) {
    const pivot = rows[i][i];
    determinant *= pivot;
    rows[i] = rows[i].map((value) => value / pivot);
    for (let j = 0; j < rows.length; j++)
      if (j !== i) rows[j] = rows[j].map((value, k) => value - rows[j][i] * rows[i][k]);
  }
  return [rows.map((row) => row.slice(rows.length)), determinant];
}

const tuples = (counts) =>
  counts.reduce(
    (all, count) => Array.from({ length: count }, (_, i) => all.map((earlier) => [...earlier, i])).flat(),
    [[]],
  );

/** A·x, the load and A's diagonal. `diffusion` gives a number or a tensor. */
export function plainQuadrature(patch, knots, { diffusion, reaction, source }, x) {
  const rules = knots.map((along) => gaussQuadrature(along));
  const bases = knots.map((along, k) => evaluateBasis(along, rules[k].points, 1));
  const locals = tuples(knots.map(({ degree }) => degree + 1));
  const [product, load, diagonal] = [0, 1, 2].map(() => new Float64Array(x.length));
  for (const q of tuples(rules.map(({ points }) => points.length))) {
    const { point, jacobian } = evaluatePatch(
      patch,
      q.map((at, k) => rules[k].points[at]),
    );
    const tangents = knots.map((_, k) => jacobian.map((row) => row[k]));
    const [inverse, determinant] = invert(tangents.map((a) => tangents.map((b) => inner(a, b))));
    const weight = q.reduce((all, at, k) => all * rules[k].weights[at], Math.sqrt(determinant));
    const at = [...point, 0, 0];
    const [K, c, f] = [diffusion(...at), reaction(...at), source(...at)];
    const flux = (gradient) =>
      Array.isArray(K) ? K.map((row) => inner(row, gradient)) : gradient.map((value) => K * value);
    const functions = locals.map((local) => {
      const value = (derived) =>
        local.reduce((all, j, k) => all * bases[k].values[+(k === derived)][q[k] * (knots[k].degree + 1) + j], 1);
      const slopes = knots.map((_, k) => value(k));
      const contravariant = inverse.map((row) => inner(row, slopes));
      const index = local.reduceRight((all, j, k) => all * basisSize(knots[k]) + bases[k].first[q[k]] + j, 0);
      return { index, value: value(-1), gradient: jacobian.map((row) => inner(row, contravariant)) };
    });
    const u = functions.reduce((sum, { index, value }) => sum + x[index] * value, 0);
    const flow = flux(
      point.map((_, i) => functions.reduce((sum, { index, gradient }) => sum + x[index] * gradient[i], 0)),
    );
    for (const { index, value, gradient } of functions) {
      product[index] += weight * (inner(flow, gradient) + c * u * value);
      diagonal[index] += weight * (inner(flux(gradient), gradient) + c * value * value);
      load[index] += weight * f * value;
    }
  }
  return { product, load, diagonal };
}

export function relativeDistance(got, want) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(Float64Array.from(want, (value, i) => value - got[i])) / largest(want);
}
