import { evaluateBasis } from '@iffd/bspline';
import type { Patch } from '../types.ts';
import { product } from '../vector.ts';
import { homogeneousNet, netShape } from './net.ts';

/** A patch on a grid of parameters, with the first direction fastest. */
export interface PatchSamples {
  shape: number[];
  /** Interleaved coordinates. */
  points: Float64Array;
  /** `jacobians[(point * spaceDimension + coordinate) * dimension + direction]`. Empty unless asked for. */
  jacobians: Float64Array;
}

/**
 * Evaluates a patch on a tensor grid, given by a list of parameters for each direction, by sum factorisation.
 *
 * @example
 * const { points, jacobians } = samplePatch(patch, [[0, 0.5, 1], [0, 1]], { jacobians: true });
 */
export function samplePatch(
  patch: Patch,
  parameters: readonly ArrayLike<number>[],
  options: { jacobians?: boolean } = {},
): PatchSamples {
  const { knots, spaceDimension, weights } = patch;
  if (parameters?.length !== knots.length || parameters.some((list) => typeof list?.length !== 'number')) {
    throw new RangeError(`parameters: expected ${knots.length} lists (one per direction), got ${String(parameters)}`);
  }
  const sizes = netShape(patch);
  const components = spaceDimension + (weights ? 1 : 0);
  // The values, and then the derivatives along the directions done so far. The last direction goes first, so that a
  // slab of the grid costs no more than its share.
  let fields = [weights ? homogeneousNet(patch) : patch.points];
  for (let d = knots.length - 1; d >= 0; d--) {
    const { first, values } = evaluateBasis(knots[d], parameters[d], options.jacobians ? 1 : 0);
    const inner = components * product(sizes.slice(0, d));
    const slope = options.jacobians ? [contract(fields[0], inner, sizes[d], first, values[1])] : [];
    fields = fields.map((field) => contract(field, inner, sizes[d], first, values[0]));
    fields.splice(1, 0, ...slope);
  }
  return { shape: parameters.map((list) => list.length), ...toCartesian(fields, spaceDimension, components) };
}

/** Applies a basis along the middle axis of a tensor of shape (inner, size, rest). */
function contract(field: Float64Array, inner: number, size: number, first: Int32Array, basis: Float64Array) {
  const width = basis.length / first.length;
  const result = new Float64Array((field.length / size) * first.length);
  for (let block = 0, to = 0; block < field.length; block += inner * size) {
    for (let point = 0; point < first.length; point++, to += inner) {
      for (let j = 0, from = block + first[point] * inner; j < width; j++, from += inner) {
        const factor = basis[point * width + j];
        if (factor !== 0) for (let i = 0; i < inner; i++) result[to + i] += factor * field[from + i];
      }
    }
  }
  return result;
}

/** x = X / w and x′ = (X′ − x w′) / w. */
function toCartesian([values, ...slopes]: Float64Array[], size: number, components: number) {
  const isRational = components > size;
  const count = values.length / components;
  const points = new Float64Array(count * size);
  const jacobians = new Float64Array(points.length * slopes.length);
  for (let i = 0, from = 0, to = 0; i < count; i++, from += components) {
    const weight = isRational ? values[from + size] : 1;
    for (let c = 0; c < size; c++) {
      const x = values[from + c] / weight;
      points[i * size + c] = x;
      for (let d = 0; d < slopes.length; d++) {
        jacobians[to++] = isRational
          ? (slopes[d][from + c] - x * slopes[d][from + size]) / weight
          : slopes[d][from + c];
      }
    }
  }
  return { points, jacobians };
}
