// Preconditioning one's own matrix. IFFD needs only the 1D spline spaces, and the iterations do not grow with the mesh.
import assert from 'node:assert/strict';
import { massMatrix, stiffnessMatrix, uniformKnots } from '@iffd/bspline';
import { kroneckerSum, pcg } from '@iffd/linalg';
import { iffd } from '@iffd/precond';

const degree = 4;
const a = (x) => 1 + x;

for (const elements of [32, 64, 128, 256]) {
  // −∇·(a(x) ∇u) + u on the unit square, with natural sides. Any object with `size` and `apply(x, y)` will do.
  const knots = uniformKnots(degree, elements);
  const [K, M] = [stiffnessMatrix(knots), massMatrix(knots)];
  const [Ka, Ma] = [stiffnessMatrix(knots, a), massMatrix(knots, a)];
  const A = kroneckerSum([
    [Ka, M],
    [Ma, K],
    [M, M],
  ]);

  const u = Float64Array.from({ length: A.size }, (_, i) => Math.sin(i * i));
  const b = new Float64Array(A.size);
  A.apply(u, b);

  const space = { degree, elements };
  const preconditioner = iffd([space, space], { mass: 1 });
  const { solution, iterations } = pcg(A, b, { preconditioner, tolerance: 1e-10 });

  const error = u.reduce((largest, value, i) => Math.max(largest, Math.abs(solution[i] - value)), 0);
  console.log(`${A.size} unknowns: ${iterations} iterations, error ${error.toExponential(1)}`);
  assert(iterations <= 20 && error < 1e-5);
}
