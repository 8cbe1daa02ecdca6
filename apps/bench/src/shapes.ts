import { createPatch, type Geometry, type Patch } from '@iffd/geometry';
import type { Problem } from '@iffd/solver';

/** The unit square or cube that has this lowest corner. */
function unitBox(corner: number[]): Patch {
  return createPatch({
    knots: corner.map(() => ({ degree: 1, knots: [0, 0, 1, 1] })),
    points: Array.from({ length: 2 ** corner.length }, (_, vertex) => corner.map((x, k) => x + ((vertex >> k) & 1))),
  });
}

/** [−1, 1]³ without [0, 1]³, as seven cubes. */
export function ficheraCorner(): Geometry {
  return { patches: Array.from({ length: 7 }, (_, cube) => unitBox([0, 1, 2].map((k) => ((cube >> k) & 1) - 1))) };
}

/** side × side squares, whose interfaces the solver has to find. The diffusion is `contrast` on the black ones, else 1. */
export function chessboard(side: number, contrast: number): Problem {
  const corners = Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]);
  const black = corners.flatMap(([x, y], i) => ((x + y) % 2 === 1 ? [i + 1] : []));
  return {
    geometry: { patches: corners.map(unitBox) },
    diffusion: [{ patches: black, value: contrast }, { value: 1 }],
  };
}
