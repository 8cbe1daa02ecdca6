import type { NumberArray } from '../kernel.ts';

/** The constructor of a typed array. */
export interface ArrayType<T extends NumberArray> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): NumberArray;
  readonly prototype: T;
  readonly BYTES_PER_ELEMENT: number;
}

export function viewOf<T extends NumberArray>(
  Type: ArrayType<T>,
  buffer: ArrayBufferLike,
  at: number,
  length: number,
): T {
  return new Type(buffer as ArrayBuffer, at, length) as T;
}

const SMALLEST_CHUNK = 1 << 18;

/**
 * A stack of temporary arrays, of which every thread has its own copy. The arrays handed out are thread 0's;
 * thread t finds its copy t strides further on.
 */
export class Scratch {
  private readonly chunks: { bytes: Uint8Array; start: number; stride: number }[] = [];
  private chunk = 0;
  private offset = 0;

  constructor(
    private readonly threads: number,
    private readonly reserve: (bytes: number) => Uint8Array,
  ) {}

  take<T extends NumberArray>(Type: ArrayType<T>, length: number): T {
    // The odd 128 bytes keep arrays whose size is a power of two out of each other's cache sets.
    const size = Math.ceil((length * Type.BYTES_PER_ELEMENT) / 128) * 128 + 128;
    while (this.chunk < this.chunks.length && this.offset + size > this.chunks[this.chunk].stride) {
      this.chunk++;
      this.offset = 0;
    }
    if (this.chunk === this.chunks.length) {
      const stride = Math.max(size, SMALLEST_CHUNK << Math.min(this.chunk, 5));
      const bytes = this.reserve(stride * this.threads);
      this.chunks.push({ bytes, start: bytes.byteOffset, stride });
    }
    const { bytes, start } = this.chunks[this.chunk];
    this.offset += size;
    return viewOf(Type, bytes.buffer, start + this.offset - size, length);
  }

  /** Runs `body`, and then takes back what it took. */
  scoped(body: () => void): void {
    const { chunk, offset } = this;
    body();
    this.chunk = chunk;
    this.offset = offset;
  }

  /** The bytes between two threads' copies of the array; 0 for an array that is not scratch. */
  threadStride({ byteOffset }: NumberArray): number {
    for (const { start, stride } of this.chunks) if (byteOffset >= start && byteOffset < start + stride) return stride;
    return 0;
  }
}
