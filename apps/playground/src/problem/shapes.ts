import { createPatch, extrude, type Face, type Geometry, type Patch, revolve, rule } from '@iffd/geometry';

const segment = (from: number[], to: number[]): Patch =>
  createPatch({ knots: [{ degree: 1, knots: [0, 0, 1, 1] }], points: [from, to] });

/** The quarter circle from `from` to `to`, whose tangents there meet at `corner`. */
const arc = (from: number[], corner: number[], to: number[]): Patch =>
  createPatch({
    knots: [{ degree: 2, knots: [0, 0, 0, 1, 1, 1] }],
    points: [from, corner, to],
    weights: [1, Math.SQRT1_2, 1],
  });

/** An annulus, turned by a right angle. Sides 1 and 2 are its inner and outer wall, and 5 and 6 its ends. */
export function pipeBend(): Patch {
  const annulus = revolve(segment([2.55, 0], [3, 0]), { origin: [2, 0] });
  return revolve(annulus, { axis: [0, -1, 0], angle: Math.PI / 2 });
}

/** A closed surface: a circle, turned about the z axis. */
export function torus(): Patch {
  const corners = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
    [1, 0],
  ];
  return revolve(
    createPatch({
      knots: [{ degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4] }],
      points: corners.map(([x, z]) => [2 + 0.8 * x, 0, 0.8 * z]),
      weights: corners.map((_, i) => (i % 2 ? Math.SQRT1_2 : 1)),
    }),
  );
}

/** A bar with three holes, each with four patches round it. */
export function perforatedBar(): Geometry {
  const turns = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const patches = [0.5, 0.4, 0.3].flatMap((half, hole) =>
    turns.map(([cos, sin]) => {
      const at = (x: number, y: number): number[] => [2 * hole + 1 + cos * x - sin * y, sin * x + cos * y];
      const quarter = rule(arc(at(half, -half), at(2 * half, 0), at(half, half)), segment(at(1, -1), at(1, 1)));
      return extrude(quarter, [0, 0, 0.6]);
    }),
  );
  const faces = (face: number, picks: (patch: number) => boolean = () => true): Face[] =>
    patches.flatMap((_, patch) => (picks(patch) ? [{ patch, face }] : []));
  const boundaries = [
    { name: 'left', faces: faces(3, (patch) => patch === 2) },
    { name: 'right', faces: faces(3, (patch) => patch === 8) },
    { name: 'holes', faces: faces(2) },
    { name: 'walls', faces: [...faces(5), ...faces(4), ...faces(3, (patch) => patch % 2 === 1)] },
  ];
  return { patches, boundaries: boundaries.map((boundary, i) => ({ number: i + 1, ...boundary })) };
}
