/**
 * Recorded steps are numbers, so that workers can read them from the shared memory:
 *
 *     call:  function, argument count, moving count, ...arguments, ...(argument index, per item, per thread)
 *     loop:  LOOP, item count, length of its body, ...body
 *
 * A positive function is a kernel's address. A negative one is a closure on the main thread, which takes the item.
 */
export const LOOP = 0;
export const MAX_ARGUMENTS = 16;

export type Step = (...args: number[]) => void;

const a = new Float64Array(MAX_ARGUMENTS);

export function runSteps(
  code: Float64Array,
  start: number,
  end: number,
  item: number,
  thread: number,
  lookUp: (id: number) => Step,
): void {
  for (let at = start; at < end; ) {
    const id = code[at];
    const count = code[at + 1];
    const extra = code[at + 2];
    at += 3;
    if (id === LOOP) {
      for (let inner = 0; inner < count; inner++) runSteps(code, at, at + extra, inner, thread, lookUp);
      at += extra;
    } else if (id < 0) {
      lookUp(id)(item);
    } else {
      for (let i = 0; i < count; i++) a[i] = code[at++];
      for (let i = 0; i < extra; i++, at += 3) a[code[at]] += item * code[at + 1] + thread * code[at + 2];
      lookUp(id)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15]);
    }
  }
}

/** A unit is what one thread takes at a time: four numbers, the steps' start and end and the items' start and end. */
export const UNIT = 4;

export function runUnit(code: Float64Array, at: number, thread: number, lookUp: (id: number) => Step): void {
  for (let item = code[at + 2]; item < code[at + 3]; item++)
    runSteps(code, code[at], code[at + 1], item, thread, lookUp);
}
