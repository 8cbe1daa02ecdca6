import type { Progress, SolveOptions } from '@iffd/solver';
import type { Reply, Request } from './protocol.ts';
import { TASKS } from './tasks.ts';

const MILLISECONDS_BETWEEN_REPORTS = 50;

const controllers = new Map<number, AbortController>();
/** Tasks take turns, so that a cancelled solve has given back its memory before the next one starts. */
let queue = Promise.resolve();

const reply = (message: Reply): void => postMessage(message);

async function perform({ id, task, input }: Required<Request>, signal: AbortSignal): Promise<void> {
  let reported = 0;
  const onProgress = (progress: Progress): void => {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    reply({ id, progress });
  };
  try {
    signal.throwIfAborted();
    const run = TASKS[task] as (input: unknown, options: SolveOptions) => unknown;
    reply({ id, output: await run(input, { signal, onProgress }) });
  } catch (error) {
    const { name, message } = error as Error;
    reply({ id, error: { name, message } });
  } finally {
    controllers.delete(id);
  }
}

addEventListener('message', ({ data: { id, task, input } }: MessageEvent<Request>) => {
  if (!task) return controllers.get(id)?.abort();
  const controller = new AbortController();
  controllers.set(id, controller);
  queue = queue.then(() => perform({ id, task, input }, controller.signal));
});
