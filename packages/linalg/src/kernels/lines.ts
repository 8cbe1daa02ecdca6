import { defineKernel } from '@iffd/runtime';
import type { Reals } from '../reals.ts';
import { wasm } from '../wasm.generated.ts';

// A tensor has `lines` lines of `length` entries, which lie `stride` apart. A block holds the `item`-th group of them.

const lineStart = (line: number, length: number, stride: number): number =>
  Math.floor(line / stride) * stride * length + (line % stride);

/** block[i][lane] = scale · (entry i of the lane's line), or 0 where there is no such line. */
export const gatherLines = defineKernel(
  wasm,
  'gatherLines',
  (tensor: Reals, block: Reals, length: number, stride: number, lines: number, item: number, scale: number) => {
    const lanes = 128 / block.BYTES_PER_ELEMENT;
    const count = Math.min(lanes, lines - item * lanes);
    if (count < lanes) block.fill(0, 0, length * lanes);
    for (let lane = 0; lane < count; lane++) {
      const start = lineStart(item * lanes + lane, length, stride);
      for (let i = 0; i < length; i++) block[i * lanes + lane] = scale * tensor[start + i * stride];
    }
  },
);

/** The reverse of `gatherLines`. */
export const scatterLines = defineKernel(
  wasm,
  'scatterLines',
  (block: Reals, tensor: Reals, length: number, stride: number, lines: number, item: number) => {
    const lanes = 128 / block.BYTES_PER_ELEMENT;
    for (let lane = 0; lane < Math.min(lanes, lines - item * lanes); lane++) {
      const start = lineStart(item * lanes + lane, length, stride);
      for (let i = 0; i < length; i++) tensor[start + i * stride] = block[i * lanes + lane];
    }
  },
);
