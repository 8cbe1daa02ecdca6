/** Long work that yields now and then, so that whoever drives it can stop it. It may yield the share done of its current part. */
export type Work<T> = Generator<unknown, T, void>;

/** Runs the work to its end, without a pause. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

const MILLISECONDS_BETWEEN_PAUSES = 40;

/** Lets timers and messages in. `setTimeout` would wait up to a second in a background tab. */
function pause(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Runs the work with pauses for the event loop, and rejects with the signal's reason once that is aborted. */
export async function drive<T>(work: Work<T>, signal?: AbortSignal, onPause?: (share?: number) => void): Promise<T> {
  let lastPause = performance.now();
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step = work.next();
      if (step.done) return step.value;
      if (performance.now() - lastPause < MILLISECONDS_BETWEEN_PAUSES) continue;
      onPause?.(typeof step.value === 'number' ? step.value : undefined);
      await pause();
      lastPause = performance.now();
    }
  } finally {
    work.return(undefined as T); // runs the `finally` blocks of unfinished work, which release its memory
  }
}
