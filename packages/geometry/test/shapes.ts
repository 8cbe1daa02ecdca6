import { basisSize, uniformKnots } from '@iffd/bspline';
import { createPatch, extrude, type Patch, revolve } from '../src/index.ts';

/** A polyline, or with a higher degree a spline on uniform knots. */
export function curve(points: number[][], degree = 1): Patch {
  return createPatch({ knots: [uniformKnots(degree, points.length - degree)], points });
}

export function rectangle(x: number, y: number, width = 1, height = 1): Patch {
  return extrude(
    curve([
      [x, y],
      [x + width, y],
    ]),
    [0, height],
  );
}

export function block([x, y, z]: number[], [width, depth, height] = [1, 1, 1]): Patch {
  return extrude(
    extrude(
      curve([
        [x, y, z],
        [x + width, y, z],
      ]),
      [0, depth],
    ),
    [0, 0, height],
  );
}

export function sector(inner: number, outer: number, angle?: number): Patch {
  return revolve(
    curve([
      [inner, 0],
      [outer, 0],
    ]),
    { angle },
  );
}

export function patchGrid(n: number): Patch[] {
  return Array.from({ length: n * n }, (_, i) => rectangle(i % n, Math.floor(i / n)));
}

export function moved(patch: Patch, map: (point: number[]) => number[]): Patch {
  const size = patch.spaceDimension;
  const points = Array.from({ length: patch.points.length / size }, (_, i) =>
    map([...patch.points.subarray(i * size, (i + 1) * size)]),
  );
  return createPatch({ ...patch, points });
}

/** The same shape, whose direction d is the old `order[d]`, backwards if bit d of `flips` is set. */
export function reoriented(patch: Patch, order: number[], flips: number): Patch {
  const sizes = patch.knots.map(basisSize);
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const sources = Array.from({ length: patch.points.length / patch.spaceDimension }, (_, index) => {
    let rest = index;
    return order.reduce((source, old, d) => {
      const i = rest % sizes[old];
      rest = Math.floor(rest / sizes[old]);
      return source + strides[old] * (flips & (1 << d) ? sizes[old] - 1 - i : i);
    }, 0);
  });
  const { weights, spaceDimension: size } = patch;
  return createPatch({
    knots: order.map((old, d) => {
      const { degree, knots } = patch.knots[old];
      return { degree, knots: flips & (1 << d) ? knots.map((t) => 0 - t).reverse() : knots };
    }),
    points: sources.map((i) => patch.points.subarray(i * size, (i + 1) * size)),
    weights: weights && sources.map((i) => weights[i]),
  });
}

/** The 48 symmetries of a cube, as arguments for `reoriented`. */
export const cubeSymmetries = ['012', '021', '102', '120', '201', '210'].flatMap((order) =>
  Array.from({ length: 8 }, (_, flips): [number[], number] => [[...order].map(Number), flips]),
);
