import { defineKernel, type Kernel } from '@iffd/runtime';
import { OPERATIONS, type Operation } from '../expressions/operations.ts';
import { wasm } from '../wasm.generated.ts';

/** out[i] = f(a[i], b[i]). It may write one entry more, to fill a vector. */
export function functionKernel(
  operation: Operation,
): Kernel<[a: Float64Array, b: Float64Array, out: Float64Array, count: number]> {
  const { evaluate } = OPERATIONS[operation];
  return defineKernel(wasm, operation, (a, b, out, count) => {
    for (let i = 0; i < count; i++) out[i] = evaluate(a[i], b[i], 0);
  });
}
