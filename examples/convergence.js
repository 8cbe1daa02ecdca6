// Splines of degree p approach a smooth solution at the order p + 1 in L2, and p in H1.
import assert from 'node:assert/strict';
import { study } from '@iffd/solver';

const exact = 'exp(x)*sin(y)';

for (const degree of [1, 2, 3, 4]) {
  const { rows } = await study({
    geometry: 'quarter-annulus',
    degree,
    elements: 8,
    boundary: [{ sides: 'all', dirichlet: exact }],
    exact,
  });
  const { l2, h1 } = rows.at(-1).orders;
  console.log(`degree ${degree}: order ${l2.toFixed(2)} in L2, ${h1.toFixed(2)} in H1`);
  assert(Math.abs(l2 - (degree + 1)) < 0.15 && Math.abs(h1 - degree) < 0.15);
}
