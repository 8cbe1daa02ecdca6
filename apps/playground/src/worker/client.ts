import type { SolveOptions } from '@iffd/solver';
import type { Input, Output, Reply, Request, Task } from './protocol.ts';

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
const listeners = new Map<number, (reply: Reply) => void>();
let requests = 0;
let breakdown: Error | undefined;

worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => listeners.get(data.id)?.(data));
worker.addEventListener('error', () => {
  breakdown = new Error('The solver has stopped, or could not be loaded. Reload the page.');
  for (const [id, listener] of listeners) listener({ id, error: breakdown });
});

/** Runs a task in the worker. Aborting the signal rejects at once, and the worker stops at its next pause. */
export function ask<Name extends Task>(
  task: Name,
  input: Input<Name>,
  { signal, onProgress }: SolveOptions = {},
): Promise<Output<Name>> {
  const id = ++requests;
  return new Promise<Output<Name>>((resolve, reject) => {
    signal?.throwIfAborted();
    if (breakdown) throw breakdown;
    listeners.set(id, (reply) => {
      if ('progress' in reply) onProgress?.(reply.progress);
      else if ('output' in reply) resolve(reply.output as Output<Name>);
      else reject(Object.assign(new Error(reply.error.message), { name: reply.error.name }));
    });
    signal?.addEventListener('abort', () => {
      worker.postMessage({ id } satisfies Request);
      reject(signal.reason);
    });
    worker.postMessage({ id, task, input } satisfies Request);
  }).finally(() => listeners.delete(id));
}
