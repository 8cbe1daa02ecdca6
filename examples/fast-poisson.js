// −Δu = f on the unit square with u = 0 around it, by five-point differences. The sine transform diagonalises them.
import assert from 'node:assert/strict';
import { dst, idst } from '@iffd/trig-transforms';

const { PI, abs, exp, max, sin } = Math;
const n = 999;
const h = 1 / (n + 1);

const exact = (x, y) => x * (1 - x) * exp(x) * sin(PI * y);
const f = (x, y) => x * (x + 3) * exp(x) * sin(PI * y) + PI ** 2 * exact(x, y);
const onGrid = (g) => new Float64Array(n * n).map((_, k) => g(((k % n) + 1) * h, (Math.floor(k / n) + 1) * h));

const along = (axis) => ({ type: 1, shape: [n, n], axis });
const eigenvalues = Array.from({ length: n }, (_, j) => ((2 / h) * sin((PI * (j + 1) * h) / 2)) ** 2);

const fHat = dst(dst(onGrid(f), along(0)), along(1));
const uHat = fHat.map((value, k) => value / (eigenvalues[k % n] + eigenvalues[Math.floor(k / n)]));
const u = idst(idst(uHat, along(0)), along(1));

const error = onGrid(exact).reduce((largest, value, k) => max(largest, abs(u[k] - value)), 0);
console.log(`${n} × ${n} points: error ${error.toExponential(1)}`);
assert(error < h ** 2);
