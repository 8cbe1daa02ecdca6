import { OPERATIONS } from '../expressions/operations.ts';
import { varies } from '../fields/field.ts';

/** The operations that are single SIMD instructions, with their WebAssembly opcodes. Loops fuse them. */
export const INSTRUCTIONS = {
  equal: 0x47,
  notEqual: 0x48,
  less: 0x49,
  lessOrEqual: 0x4b,
  select: 0x52,
  ceil: 0x74,
  floor: 0x75,
  abs: 0xec,
  negate: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  subtract: 0xf1,
  multiply: 0xf2,
  divide: 0xf3,
  min: 0xf4,
  max: 0xf5,
};

/** Statement i defines register i. */
export type Statement =
  | { kind: 'constant'; index: number }
  | { kind: 'load'; slot: number; mask: number }
  | { kind: 'compute'; operation: keyof typeof INSTRUCTIONS; args: number[] }
  | { kind: 'store'; slot: number; from: number }
  | { kind: 'output'; index: number; from: number };

/** Straight-line arithmetic on every point of a chunk, along the axes in `mask`. */
export interface Loop {
  mask: number;
  statements: Statement[];
}

/** The most points in a chunk. Values wait between loops in slots of one array, SLOT entries apart. */
export const CHUNK = 2048;
export const SLOT = CHUNK + 40;

/** An array has `pitch` (even) entries along axis 0, `lines` along 1 and `planes` along 2, or 1 where its mask has no bit. */
export type LoopArguments = [
  slots: Float64Array,
  outputs: Float64Array,
  constants: Float64Array,
  outputStride: number,
  pitch: number,
  lines: number,
  planes: number,
];

/** The reference for `emit-wasm.ts`: runs the statements a line at a time. */
export function interpret({ mask, statements }: Loop): (...args: LoopArguments) => void {
  return (slots, outputs, constants, outputStride, pitch, lines, planes) => {
    const extent = (of: number): number[] =>
      [pitch, lines, planes].map((count, axis) => (varies(of, axis) ? count : 1));
    const [width, height, depth] = extent(mask);
    const registers = statements.map(() => new Float64Array(width));
    for (let line = 0; line < height * depth; line++) {
      statements.forEach((statement, index) => {
        const to = registers[index];
        if (statement.kind === 'constant') to.fill(constants[statement.index]);
        else if (statement.kind === 'store') slots.set(registers[statement.from], statement.slot * SLOT + line * width);
        else if (statement.kind === 'output')
          outputs.set(registers[statement.from], statement.index * outputStride + line * width);
        else if (statement.kind === 'load') {
          const [n0, n1, n2] = extent(statement.mask);
          const at = statement.slot * SLOT + n0 * (((line % height) % n1) + n1 * (Math.floor(line / height) % n2));
          for (let i = 0; i < width; i++) to[i] = slots[n0 === 1 ? at : at + i];
        } else {
          const { evaluate } = OPERATIONS[statement.operation];
          const [a, b = a, c = a] = statement.args.map((arg) => registers[arg]);
          for (let i = 0; i < width; i++) to[i] = evaluate(a[i], b[i], c[i]);
        }
      });
    }
  };
}
