// One long FFT fills the lanes with its own subsequences. With size = height · width, j = j₁·width + j₂ and
// k = k₁ + height·k₂, it is: FFTs over j₁ with j₂ in the lanes, the twiddles e^(−2πi·j₂k₁/size), FFTs over j₂ with k₁
// in the lanes.
import { moving, type Workspace } from '@iffd/runtime';
import { turn } from '../kernels/turn.ts';
import { root } from './complex.ts';
import type { Fourier, Ports } from './fourier.ts';
import { fourierInLanes } from './lanes.ts';
import { fftCost } from './radices.ts';

/** Eight complex doubles make a row, and eight rows a tile. */
const ROW = 16;
const TILE = 8 * ROW;
const tilesOf = (count: number): number => Math.ceil(count / 8);

/** The height that wastes the fewest lanes, and of those the one nearest to a square. */
function bestHeight(size: number): number {
  let best = 1;
  let least = Number.POSITIVE_INFINITY;
  for (let height = Math.floor(Math.sqrt(size)); height >= 1; height--) {
    const width = size / height;
    if (!Number.isInteger(width)) continue;
    const cost = tilesOf(width) * fftCost(height) + tilesOf(height) * (fftCost(width) + width);
    if (cost < 0.95 * least) [best, least] = [height, cost];
  }
  return best;
}

interface Part {
  length: number;
  inputs: Ports;
  outputs: Ports;
  run(first: Float64Array, second: Float64Array): void;
}

function fourSteps(workspace: Workspace, size: number, start: number): Part {
  const height = bestHeight(size);
  const width = size / height;
  const [down, across] = [tilesOf(height), tilesOf(width)];
  const columns = fourierInLanes(workspace, Float64Array, [height]);
  const rows = fourierInLanes(workspace, Float64Array, [width]);
  // The extra row keeps the strides from being powers of two.
  const [columnStride, rowStride] = [down * TILE + ROW, across * TILE + ROW];
  const places = workspace.reserve(Int32Array, 8 * across);
  for (let j = 0; j < places.length; j++) places[j] = j < width ? rows.inputs[0].place(j) : j * ROW;
  const twiddles = workspace.allocate(Float64Array, down * across * TILE);
  for (let k = 0; k < height; k++) {
    for (let j = 0; j < width; j++) {
      const at = ((k >> 3) * across + (j >> 3)) * TILE + (k & 7) * ROW + (j & 7);
      ({ re: twiddles[at], im: twiddles[at + 8] } = root(j * k, size));
    }
  }
  const inLane = (lane: number, stride: number): number => start + (lane >> 3) * stride + (lane & 7);
  return {
    length: Math.max(across * columnStride, down * rowStride),
    inputs: { place: (j) => inLane(j % width, columnStride) + columns.inputs[0].place(Math.floor(j / width)) },
    outputs: { place: (k) => inLane(k % height, rowStride) + Math.floor(k / height) * ROW },
    run(first, second) {
      const [from, to] = [first.subarray(start), moving(second.subarray(start), rowStride)];
      workspace.split(across, 2 * size, () => columns.runOn(moving(from, columnStride)));
      workspace.split(down, 2 * size, () => {
        workspace.call(turn, moving(from, TILE), to, moving(twiddles, across * TILE), places, across, columnStride);
        rows.runOn(to);
      });
    },
  };
}

/** FFTs of single sequences of doubles, on all threads. */
export function fourierOfLine(workspace: Workspace, sizes: number[]): Fourier {
  let length = 0;
  const parts = sizes.map((size) => {
    const part = fourSteps(workspace, size, length);
    length += part.length;
    return part;
  });
  const first = workspace.allocate(Float64Array, length);
  const second = workspace.reserve(Float64Array, length);
  return {
    inputs: parts.map((part) => part.inputs),
    outputs: parts.map((part) => part.outputs),
    padded: false,
    buffer: () => first,
    run() {
      for (const part of parts) part.run(first, second);
      return second;
    },
  };
}
