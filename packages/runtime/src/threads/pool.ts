import type { Heap } from '../memory/heap.ts';
import { nodeProcess } from '../options.ts';
import { workerSource } from '../worker.generated.ts';
import * as word from './board.ts';
import { type Step, UNIT } from './steps.ts';
import type { WorkerStart } from './worker.ts';

interface Thread {
  terminate(): unknown;
}

function spawn(start: WorkerStart): Thread {
  if (nodeProcess) {
    const { Worker } = nodeProcess.getBuiltinModule('node:worker_threads');
    const source = `${workerSource};worker.serve(process.getBuiltinModule('node:worker_threads').workerData)`;
    const worker = new Worker(source, { eval: true, workerData: start, execArgv: [], env: {} });
    worker.on('error', () => {}); // a worker that cannot start takes no units, and the others do them
    worker.unref();
    return worker;
  }
  const source = `${workerSource};onmessage=(event)=>worker.serve(event.data)`;
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  worker.postMessage(start);
  return worker;
}

/** The workers on one heap. The main thread is thread 0, and works along. */
export class Pool {
  private readonly board: Int32Array;
  private readonly workers: Thread[] = [];
  private canSpawn = true;
  private takePart: (() => void) | undefined;

  constructor(private readonly heap: Heap) {
    this.board = new Int32Array(heap.buffer, heap.allocate(4 * word.BOARD_WORDS), word.BOARD_WORDS);
  }

  get size(): number {
    return this.workers.length;
  }

  get unitsDone(): number {
    return Atomics.load(this.board, word.WORKER_UNITS);
  }

  start(threads: number): void {
    while (this.canSpawn && this.workers.length < threads - 1) {
      const start = { memory: this.heap.memory, boardAddress: this.board.byteOffset, thread: this.workers.length + 1 };
      try {
        this.workers.push(spawn(start));
      } catch {
        this.canSpawn = false; // forbidden by the page's policy or the system's limits
      }
    }
  }

  /** Offers the units that lie in `code` from `start` to `end` to the workers, once the earlier ones are done. */
  offer(code: Float64Array, start: number, end: number, threads: number, lookUp: (id: number) => Step): void {
    const { board } = this;
    const units = (end - start) / UNIT;
    this.join();
    this.start(threads);
    board[word.CODE] = code.byteOffset / 8;
    board[word.CODE_LENGTH] = code.length;
    board[word.UNITS_END] = end;
    board[word.PAGES] = this.heap.buffer.byteLength / 65536;
    board[word.FAILED] = 0;
    Atomics.store(board, word.UNFINISHED, units);
    Atomics.store(board, word.OFFER, units * 64 + threads);
    Atomics.notify(board, word.OFFER);
    this.takePart = () => word.takeUnits(board, 0, () => code, lookUp);
  }

  /** Works along on the units on offer, and returns when all are done. */
  join(): void {
    const { board, takePart } = this;
    if (!takePart) return;
    this.takePart = undefined;
    takePart();
    const maySleep = !('document' in globalThis); // a page's main thread must not block
    for (let left = Atomics.load(board, word.UNFINISHED); left > 0; left = Atomics.load(board, word.UNFINISHED)) {
      word.awaitChange(board, word.UNFINISHED, left, maySleep);
    }
    if (Atomics.load(board, word.FAILED)) throw new Error('A WebAssembly kernel failed. This is a fault in iffd.');
  }

  stop(): void {
    for (const worker of this.workers.splice(0)) worker.terminate();
  }
}
