import { basisSize, type KnotVector } from '@iffd/bspline';
import type { Bounds, Patch } from '../types.ts';
import { distanceAt, product } from '../vector.ts';

/** The number of control points along each direction. */
export function netShape(patch: Patch): number[] {
  return patch.knots.map(basisSize);
}

/** The first and the last knot. */
export function interval({ knots }: KnotVector): [number, number] {
  return [knots[0], knots[knots.length - 1]];
}

/** The parameter at a fraction of the interval, exact at both ends. */
export function parameterAt({ knots }: KnotVector, fraction: number): number {
  return (1 - fraction) * knots[0] + fraction * knots[knots.length - 1];
}

/** The directions of a patch that run along one of its faces, in increasing order. */
export function tangentialDirections(dimension: number, face: number): number[] {
  return [0, 1, 2].filter((direction) => direction < dimension && direction !== face >> 1);
}

/** The control points at one index of a direction, as a patch with that direction left out. */
export function layer(patch: Patch, direction: number, index: number): Patch {
  const shape = netShape(patch);
  const inner = product(shape.slice(0, direction));
  const outer = product(shape.slice(direction + 1));
  const pick = (values: Float64Array, width: number): Float64Array => {
    const picked = new Float64Array(outer * width);
    for (let o = 0; o < outer; o++) {
      for (let i = 0; i < width; i++) picked[o * width + i] = values[(o * shape[direction] + index) * width + i];
    }
    return picked;
  };
  return {
    knots: patch.knots.filter((_, d) => d !== direction),
    spaceDimension: patch.spaceDimension,
    points: pick(patch.points, inner * patch.spaceDimension),
    weights: patch.weights && pick(patch.weights, inner),
  };
}

/** A face as a patch of one dimension less. The end of a curve is a patch without knots. */
export function facePatch(patch: Patch, face: number): Patch {
  return layer(patch, face >> 1, face & 1 ? basisSize(patch.knots[face >> 1]) - 1 : 0);
}

/** For each direction, the length of the longest control polygon along it. */
export function netLengths(patch: Patch): number[] {
  const { points, spaceDimension } = patch;
  const shape = netShape(patch);
  const count = product(shape);
  return shape.map((size, direction) => {
    const stride = product(shape.slice(0, direction));
    let longest = 0;
    for (let block = 0; block < count; block += stride * size) {
      for (let start = block; start < block + stride; start++) {
        let length = 0;
        for (let i = 1, at = start; i < size; i++, at += stride) {
          length += distanceAt(points, at, points, at + stride, spaceDimension);
        }
        longest = Math.max(longest, length);
      }
    }
    return longest;
  });
}

/** The box of some lists of interleaved points. */
export function boundsOf(lists: ArrayLike<number>[], size: number): Bounds {
  const min = new Array<number>(size).fill(Infinity);
  const max = new Array<number>(size).fill(-Infinity);
  for (const points of lists) {
    for (let i = 0; i < points.length; i++) {
      const c = i % size;
      if (points[i] < min[c]) min[c] = points[i];
      if (points[i] > max[c]) max[c] = points[i];
    }
  }
  return { min, max };
}

/** The same patch with coordinates dropped from the end, or zeros added there. */
export function withSpaceDimension(patch: Patch, spaceDimension: number): Patch {
  const old = patch.spaceDimension;
  if (old === spaceDimension) return patch;
  const points = new Float64Array((patch.points.length / old) * spaceDimension).map((_, i) => {
    const c = i % spaceDimension;
    return c < old ? patch.points[((i - c) / spaceDimension) * old + c] : 0;
  });
  return { ...patch, spaceDimension, points };
}

/** The control points as (w·x, w·y, …, w), in which a NURBS is a polynomial spline. */
export function homogeneousNet({ points, weights, spaceDimension }: Patch): Float64Array {
  const count = points.length / spaceDimension;
  const net = new Float64Array(points.length + count);
  for (let i = 0, at = 0; i < count; i++) {
    const weight = weights ? weights[i] : 1;
    for (let c = 0; c < spaceDimension; c++) net[at++] = weight * points[i * spaceDimension + c];
    net[at++] = weight;
  }
  return net;
}
