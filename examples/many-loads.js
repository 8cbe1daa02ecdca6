// One set-up, many loads: the source sin(kπx)·sin(πy) gives the same function over (k² + 1)·π².
import assert from 'node:assert/strict';
import { prepare } from '@iffd/solver';

const { PI, abs, sin } = Math;
const square = await prepare({ geometry: 'square', elements: 256 });

for (const k of [1, 2, 3, 4, 5]) {
  const source = (x, y) => sin(k * PI * x) * sin(PI * y);
  const u = await square.solve({ source });
  const crest = u.at([1 / (2 * k), 1 / 2]);
  console.log(`k = ${k}: crest ${crest.toFixed(8)}, in ${(1000 * u.seconds.total).toFixed(0)} ms`);
  assert(abs(crest * (k ** 2 + 1) * PI ** 2 - 1) < 1e-6);
}
square.dispose();
