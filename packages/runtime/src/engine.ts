import type { KernelArgument, KernelModule } from './kernel.ts';
import { Heap, MemoryError } from './memory/heap.ts';
import { Pool } from './threads/pool.ts';
import type { Step } from './threads/steps.ts';

interface LoadedModule {
  address: number;
  length: number;
  exports: WebAssembly.Exports;
  /** By the kernel's name, and by the widths of its first two arguments. */
  ids: Map<string, number[]>;
}

const IDLE_MILLISECONDS = 2000;
const MAX_MODULES = 1000;

/**
 * The one memory, its workers and the loaded kernels, shared by all workspaces. A shared memory is freed only when
 * every worker has let go of it, so the workers and the memory end together, when nobody has used them for a while.
 */
export class Engine {
  static current: Engine | undefined;

  readonly heap = new Heap();
  readonly pool = new Pool(this.heap);
  readonly kernels = new Map<number, Step>();
  private readonly modules = new Map<KernelModule, LoadedModule>();
  private users = 0;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  static enter(): Engine {
    try {
      Engine.current ??= new Engine();
    } catch {
      throw new MemoryError(
        'Out of memory: a WebAssembly memory cannot be reserved. The "portable" backend needs none.',
      );
    }
    clearTimeout(Engine.current.idleTimer);
    Engine.current.users++;
    return Engine.current;
  }

  leave(): void {
    if (--this.users > 0) return;
    const stop = (): void => {
      this.pool.stop();
      Engine.current = undefined;
    };
    if (this.modules.size > MAX_MODULES) stop();
    else {
      this.idleTimer = setTimeout(stop, IDLE_MILLISECONDS);
      this.idleTimer.unref?.();
    }
  }

  /** The address of three words from which any thread can load the kernel: its module's address, length and export. */
  kernelId(module: KernelModule, name: string, first: KernelArgument, second: KernelArgument): number {
    const loaded = this.modules.get(module) ?? this.load(module);
    const width = (arg: KernelArgument): number => (typeof arg === 'number' ? 0 : arg.BYTES_PER_ELEMENT);
    const key = 16 * width(first) + width(second);
    const ids = loaded.ids.get(name) ?? [];
    let id = ids[key];
    if (id === undefined) {
      const variant = name in loaded.exports ? name : `${name}_${8 * width(first)}_${8 * width(second)}`;
      const index = Object.keys(loaded.exports).indexOf(variant);
      if (index < 0) throw new RangeError(`The WebAssembly module has no kernel ${variant}`);
      id = this.heap.allocate(12);
      new Uint32Array(this.heap.buffer, id, 3).set([loaded.address, loaded.length, index]);
      ids[key] = id;
      loaded.ids.set(name, ids);
      this.kernels.set(id, loaded.exports[variant] as Step);
    }
    return id;
  }

  private load(module: KernelModule): LoadedModule {
    const bytes = module.bytes();
    const address = this.heap.allocate(bytes.length);
    new Uint8Array(this.heap.buffer, address, bytes.length).set(bytes);
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory: this.heap.memory } });
    const loaded = { address, length: bytes.length, exports, ids: new Map<string, number[]>() };
    this.modules.set(module, loaded);
    return loaded;
  }
}

/** What the `simd` backend holds at this moment. */
export function runtimeStatus(): {
  workers: number;
  unitsDoneByWorkers: number;
  bytesUsed: number;
  bytesReserved: number;
} {
  const engine = Engine.current;
  return {
    workers: engine?.pool.size ?? 0,
    unitsDoneByWorkers: engine?.pool.unitsDone ?? 0,
    bytesUsed: engine?.heap.used ?? 0,
    bytesReserved: engine?.heap.untouched ?? 0,
  };
}
