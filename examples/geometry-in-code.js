// Heat flows through the wall of a pipe, from u = 1 at r = 1 to u = 0 at r = 2. Then u = 1 − log₂ r.
import assert from 'node:assert/strict';
import { createPatch, extrude, revolve } from '@iffd/geometry';
import { solve } from '@iffd/solver';

const radius = createPatch({
  knots: [{ degree: 1, knots: [0, 0, 1, 1] }],
  points: [
    [1, 0],
    [2, 0],
  ],
});
const ring = revolve(radius); // a full turn, glued where it closes
const pipe = extrude(ring, [0, 0, 3]);

const u = await solve({
  geometry: pipe,
  subdivisions: [16, 4, 4],
  boundary: [
    { sides: 1, dirichlet: 1 },
    { sides: 2, dirichlet: 0 },
  ],
  exact: (x, y) => 1 - Math.log2(Math.hypot(x, y)),
});

const halfway = u.at([1, 1, 1.5]);
console.log(`u = ${halfway.toFixed(6)} at r = √2, L2 error ${u.errors.l2.toExponential(1)}`);
assert(Math.abs(halfway - 0.5) < 1e-6 && u.errors.l2 < 1e-6);
