import { defineKernel } from '@iffd/runtime';
import { wasm } from '../wasm.generated.ts';

function mover(turned: boolean) {
  return (
    from: Float64Array,
    to: Float64Array,
    rows: number,
    width: number,
    fromStride: number,
    toStride: number,
    layers: number,
    fromLayer: number,
    toLayer: number,
    add: number,
  ): void => {
    const [perRow, perEntry] = turned ? [1, toStride] : [toStride, 1];
    for (let layer = 0; layer < layers; layer++) {
      for (let row = 0; row < rows; row++) {
        for (let i = 0; i < width; i++) {
          const y = layer * toLayer + row * perRow + i * perEntry;
          to[y] = (add ? to[y] : 0) + from[layer * fromLayer + row * fromStride + i];
        }
      }
    }
  };
}

/** to[row][i] (+)= from[row][i], in each of several layers. */
export const copyRows = defineKernel(wasm, 'copyRows', mover(false));

/** to[i][row] (+)= from[row][i], in each of several layers. */
export const transpose = defineKernel(wasm, 'transpose', mover(true));
