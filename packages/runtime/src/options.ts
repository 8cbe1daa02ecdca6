import { MEMORY_LIMIT } from './memory/heap.ts';

/** `simd` runs WebAssembly SIMD kernels on threads. `portable` runs plain TypeScript on one thread. */
export type Backend = 'simd' | 'portable';

/** How a computation runs. Results do not depend on these, beyond rounding. */
export interface RuntimeOptions {
  /** Default: `simd`, where the platform has it. */
  backend?: Backend;
  /** Default: one per core, up to 16. Small jobs stay on one thread. */
  threads?: number;
}

/** The board has six bits for it. */
const MAX_THREADS = 63;

/** Node's own modules, without an import that a browser's bundler would have to resolve. */
export const nodeProcess: NodeJS.Process | undefined =
  typeof globalThis.process?.getBuiltinModule === 'function' ? globalThis.process : undefined;

function cores(): number {
  return (
    nodeProcess?.getBuiltinModule('node:os').availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** A module with one function, which drops the vector `i8x16.splat(0)`. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 9, 1, 7, 0, 65, 0, 253, 15, 26, 11];
let simdWorks: boolean | undefined;

function probeSimd(): boolean {
  try {
    new WebAssembly.Module(Uint8Array.from(SIMD_PROBE));
    return true;
  } catch {
    return false;
  }
}

/** Checks the options and fills in the defaults. */
export function resolveOptions(options: RuntimeOptions = {}): Required<RuntimeOptions> {
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`options: expected an object, got ${String(options)}`);
  const { backend, threads } = options;
  if (backend !== undefined && backend !== 'simd' && backend !== 'portable') {
    throw new RangeError(`backend: expected "simd" or "portable", got ${JSON.stringify(backend)}`);
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new RangeError(`threads: expected a whole number from 1, got ${String(threads)}`);
  }
  simdWorks ??= probeSimd();
  if (backend === 'portable' || !simdWorks) return { backend: 'portable', threads: 1 };
  const canShare = nodeProcess !== undefined || (globalThis.crossOriginIsolated && typeof Worker === 'function');
  return { backend: 'simd', threads: canShare ? Math.min(threads ?? Math.min(cores(), 16), MAX_THREADS) : 1 };
}

/** The bytes that a workspace can hope for: what the system has free, and no more than one WebAssembly memory holds. */
export function availableMemory(backend?: Backend): number {
  const limit = backend === 'portable' && nodeProcess ? Infinity : MEMORY_LIMIT;
  if (!nodeProcess) return limit;
  // Only Linux counts reclaimable caches as free.
  const os = nodeProcess.getBuiltinModule('node:os');
  const free = nodeProcess.platform === 'linux' ? os.freemem() + nodeProcess.memoryUsage.rss() : os.totalmem();
  return Math.min(limit, free, nodeProcess.constrainedMemory() || Infinity);
}
