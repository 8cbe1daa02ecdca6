// Eight patches side by side, whose conductivities jump by 10⁴. They conduct like resistors in series.
import assert from 'node:assert/strict';
import { createPatch, extrude } from '@iffd/geometry';
import { solve } from '@iffd/solver';

const conductivities = [1, 1e4, 2, 1e4, 4, 1e4, 8, 1e4];

function layer(x) {
  const base = createPatch({
    knots: [{ degree: 1, knots: [0, 0, 1, 1] }],
    points: [
      [x, 0],
      [x + 1, 0],
    ],
  });
  return extrude(base, [0, 1]);
}

const u = await solve({
  geometry: { patches: conductivities.map((_, i) => layer(i)) },
  subdivisions: 32,
  diffusion: conductivities.map((value, i) => ({ patches: i + 1, value })),
  boundary: [
    { where: 'nx < -0.5', neumann: 1 },
    { where: 'nx > 0.5', dirichlet: 0 },
  ],
});

const resistance = conductivities.reduce((sum, conductivity) => sum + 1 / conductivity, 0);
const drop = u.at([0, 0.5]);
console.log(`a unit flux drops u by ${drop.toFixed(6)}, in ${u.iterations} iterations`);
assert(u.converged && Math.abs(drop - resistance) < 1e-6);
