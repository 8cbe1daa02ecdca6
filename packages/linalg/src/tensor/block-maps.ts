import type { Workspace } from '@iffd/runtime';
import { densePanel } from '../kernels/dense.ts';
import type { Precision, Reals } from '../reals.ts';
import { lanesOf } from './pass.ts';

/** Records to = A·from on the blocks of a pass. The two are different arrays, and `from` may be overwritten. */
export type BlockMap = (from: Reals, to: Reals) => void;

/** The rows of a block that one panel multiplies stay in the first cache. */
const PANEL_COLUMNS = 160;

/** The product with a dense matrix, given row by row. */
export function denseBlockMap(
  workspace: Workspace,
  rows: number,
  columns: number,
  values: Float64Array,
  precision: Precision,
): BlockMap {
  const count = Math.max(1, Math.ceil(columns / PANEL_COLUMNS));
  const panels = Array.from({ length: count }, (_, index) => {
    const left = Math.floor((index * columns) / count);
    const width = Math.floor(((index + 1) * columns) / count) - left;
    const packed = workspace.reserve(precision, (rows + (rows & 1)) * width);
    for (let i = 0, at = 0; i < rows; i += 2) {
      for (let j = i * columns + left, end = j + width; j < end; j++) {
        packed[at++] = values[j];
        packed[at++] = i + 1 < rows ? values[j + columns] : 0;
      }
    }
    return { left, width, packed };
  });
  return (from, to) => {
    for (const { left, width, packed } of panels)
      workspace.call(densePanel, from.subarray(left * lanesOf(precision)), to, packed, rows, width, left > 0 ? 1 : 0);
  };
}
