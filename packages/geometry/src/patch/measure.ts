import { breakpoints, gaussQuadrature } from '@iffd/bspline';
import type { Patch } from '../types.ts';
import { product } from '../vector.ts';
import { samplePatch } from './sample.ts';

const samplesPerSlab = 2 ** 16;

/**
 * The wedge product of the Jacobian's columns on a grid: the determinant where there is one, and otherwise the tangent
 * of a curve or the normal of a surface. Its length is the density of the measure.
 */
export function wedgeProducts(patch: Patch, grid: Float64Array[]): { size: number; values: Float64Array } {
  const dimension = patch.knots.length;
  const size = dimension === patch.spaceDimension ? 1 : patch.spaceDimension;
  const last = grid[dimension - 1];
  const perLayer = product(grid.slice(0, -1).map((list) => list.length));
  const values = new Float64Array(perLayer * last.length * size);
  const layers = Math.ceil(samplesPerSlab / perLayer);
  for (let start = 0; start < last.length; start += layers) {
    const slab = grid.with(-1, last.subarray(start, start + layers));
    const { jacobians } = samplePatch(patch, slab, { jacobians: true });
    const target = values.subarray(start * perLayer * size);
    if (dimension === 1) target.set(jacobians);
    else wedge(jacobians, dimension * patch.spaceDimension, target);
  }
  return { size, values };
}

function wedge(m: Float64Array, entries: number, result: Float64Array): void {
  for (let i = 0, to = 0; i < m.length; i += entries) {
    if (entries === 9) {
      result[to++] =
        m[i] * (m[i + 4] * m[i + 8] - m[i + 5] * m[i + 7]) -
        m[i + 1] * (m[i + 3] * m[i + 8] - m[i + 5] * m[i + 6]) +
        m[i + 2] * (m[i + 3] * m[i + 7] - m[i + 4] * m[i + 6]);
      continue;
    }
    if (entries === 6) {
      result[to++] = m[i + 2] * m[i + 5] - m[i + 3] * m[i + 4];
      result[to++] = m[i + 4] * m[i + 1] - m[i + 5] * m[i];
    }
    result[to++] = m[i] * m[i + 3] - m[i + 1] * m[i + 2];
  }
}

/** The length of the i-th of some interleaved vectors. */
export function lengthAt(values: Float64Array, i: number, size: number): number {
  let sum = 0;
  for (let c = i * size; c < (i + 1) * size; c++) sum += values[c] * values[c];
  return Math.sqrt(sum);
}

/** The number of knot spans along each direction. */
export function spanCounts(patch: Patch): number[] {
  return patch.knots.map((kv) => breakpoints(kv).points.length - 1);
}

/**
 * The length, area or volume of a patch, by Gauss rules that grow until two agree to ten digits or the grid is large.
 *
 * @example
 * measurePatch(builtInGeometry('quarter-annulus').patches[0]); // 3π/4
 */
export function measurePatch(patch: Patch): number {
  if (patch.knots.length === 0) return 1;
  const elements = product(spanCounts(patch));
  let order = Math.max(...patch.knots.map((kv) => kv.degree)) + 1;
  let measure = integrate(patch, order);
  for (order *= 2; order <= 128 && elements * order ** patch.knots.length <= 1e6; order *= 2) {
    const coarser = measure;
    measure = integrate(patch, order);
    if (Math.abs(measure - coarser) <= 1e-10 * measure) break;
  }
  return measure;
}

function integrate(patch: Patch, order: number): number {
  const rules = patch.knots.map((kv) => gaussQuadrature(kv, order));
  const grid = rules.map((rule) => rule.points);
  const { size, values } = wedgeProducts(patch, grid);
  const [u, v = [1], w = [1]] = rules.map((rule) => rule.weights);
  let sum = 0;
  let at = 0;
  for (const c of w) for (const b of v) for (const a of u) sum += a * b * c * lengthAt(values, at++, size);
  return sum;
}
