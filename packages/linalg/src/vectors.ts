import { ITEM, type Workspace } from '@iffd/runtime';
import * as kernels from './kernels/vector.ts';

type Vector = Float64Array;

/** Runs of one fixed length, whatever the number of threads, make every sum come out the same. */
const RUN = 4096;

function inRuns(workspace: Workspace, length: number, body: () => void): void {
  workspace.split(Math.ceil(length / RUN), length / 2, body);
}

/** Every global sum goes through here. `before` may record steps that prepare each run while it is in the cache. */
function sumOfProducts(workspace: Workspace, x: Vector, y: Vector, before?: () => void): number {
  const sums = workspace.reserve(Float64Array, Math.ceil(x.length / RUN));
  inRuns(workspace, x.length, () => {
    before?.();
    workspace.call(kernels.dot, x, y, sums, x.length, RUN, ITEM);
  });
  let total = 0;
  for (let part = 0; part < sums.length; part++) total += sums[part];
  workspace.free(sums);
  return total;
}

/** x·y. It returns a result, so it cannot be recorded. */
export function dot(workspace: Workspace, x: Vector, y: Vector): number {
  return sumOfProducts(workspace, x, y);
}

/** out = a·x + b·y. Any of the three may be the same array. */
export function combine(workspace: Workspace, out: Vector, a: number, x: Vector, b = 0, y = x): void {
  inRuns(workspace, out.length, () => workspace.call(kernels.combine, x, y, out, a, b, out.length, RUN, ITEM));
}

/** `combine`, which returns ‖out‖ too. */
export function combineAndMeasure(
  workspace: Workspace,
  out: Vector,
  a: number,
  x: Vector,
  b: number,
  y: Vector,
): number {
  const update = (): void => workspace.call(kernels.combine, x, y, out, a, b, out.length, RUN, ITEM);
  return Math.sqrt(sumOfProducts(workspace, out, out, update));
}

/** out[i] = x[i]·y[i] */
export function multiply(workspace: Workspace, out: Vector, x: Vector, y: Vector): void {
  inRuns(workspace, out.length, () => workspace.call(kernels.multiply, x, y, out, out.length, RUN, ITEM));
}

export function fill(workspace: Workspace, out: Vector, value: number): void {
  inRuns(workspace, out.length, () => workspace.call(kernels.fill, out, value, out.length, RUN, ITEM));
}

/** out[i] = x[indices[i]], or 0 where the index is negative. */
export function gather(workspace: Workspace, out: Vector, x: Vector, indices: Int32Array): void {
  inRuns(workspace, out.length, () => workspace.call(kernels.gather, x, indices, out, out.length, RUN, ITEM));
}

/** The transpose of `gather`: out[j] = Σ x[i] over the i with indices[i] = j, for j < size. */
export function gatherTransposed(
  workspace: Workspace,
  indices: Int32Array,
  size: number,
): (out: Vector, x: Vector) => void {
  const starts = workspace.allocate(Int32Array, size + 1);
  for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) starts[indices[i]]++;
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j];
  const sources = workspace.reserve(Int32Array, starts[size]);
  for (let i = indices.length - 1; i >= 0; i--) if (indices[i] >= 0) sources[--starts[indices[i]]] = i;
  return (out, x) =>
    inRuns(workspace, size, () => workspace.call(kernels.gatherSums, x, starts, sources, out, size, RUN, ITEM));
}
