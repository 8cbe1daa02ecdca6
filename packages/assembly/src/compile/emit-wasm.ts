import { varies } from '../fields/field.ts';
import { INSTRUCTIONS, type Loop, SLOT, type Statement } from './loop.ts';

type Code = number[];

function unsigned(value: number): Code {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

const sized = (bytes: Code): Code => unsigned(bytes.length).concat(bytes);
const list = (items: Code[]): Code => unsigned(items.length).concat(...items);
const section = (id: number, items: Code[]): Code => [id].concat(sized(list(items)));
const name = (text: string): Code => sized([...text].map((letter) => letter.charCodeAt(0)));

const [I32, V128, ADD, MULTIPLY, BELOW] = [0x7f, 0x7b, 0x6a, 0x6c, 0x49];
const get = (local: number): Code => [0x20, ...unsigned(local)];
const set = (local: number): Code => [0x21, ...unsigned(local)];
const integer = (value: number): Code => [0x41, (value & 127) | 128, ((value >> 7) & 127) | 128, value >> 14];
const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];
const access = (opcode: number, offset: number): Code => [...simd(opcode), 3, ...unsigned(offset)];
const vector = (value: number): Code => [...simd(0x0c), ...new Uint8Array(Float64Array.of(value, value).buffer)];
const [LOAD, LOAD_SPLAT, STORE, STORE_LANE, AND] = [0x00, 0x0a, 0x0b, 0x5b, 0x4e];

// The locals: the arguments as in `LoopArguments`, a counter for each axis, an address for each mask, and the registers.
const [SLOTS, OUTPUTS, CONSTANTS, OUTPUT_STRIDE, EXTENTS, COUNTERS, ADDRESSES, REGISTERS] = [0, 1, 2, 3, 4, 7, 10, 18];

/** `base` plus the current point's offset in an array with this mask, by Horner's rule over the axes. */
function address(base: number, mask: number): Code {
  const index = [2, 1, 0]
    .filter((axis) => varies(mask, axis))
    .flatMap((axis) => [...get(EXTENTS + axis), MULTIPLY, ...get(COUNTERS + axis), ADD]);
  return [...integer(0), ...index, ...integer(8), MULTIPLY, ...get(base), ADD];
}

function emitStatement(statement: Statement, index: number, mask: number): Code {
  const register = (at: number): Code => get(REGISTERS + at);
  const store = (offset: number): Code =>
    varies(mask, 0) ? access(STORE, offset) : [...access(STORE_LANE, offset), 0];
  const result = set(REGISTERS + index);
  switch (statement.kind) {
    case 'constant':
      return [...get(CONSTANTS), ...access(LOAD_SPLAT, 8 * statement.index), ...result];
    case 'load': {
      const load = access(varies(statement.mask, 0) ? LOAD : LOAD_SPLAT, 8 * SLOT * statement.slot);
      return [...get(ADDRESSES + statement.mask), ...load, ...result];
    }
    case 'store':
      return [...get(ADDRESSES + mask), ...register(statement.from), ...store(8 * SLOT * statement.slot)];
    case 'output': {
      const offset = [...get(OUTPUT_STRIDE), ...integer(8 * statement.index), MULTIPLY, ADD];
      return [...address(OUTPUTS, mask), ...offset, ...register(statement.from), ...store(0)];
    }
    case 'compute': {
      const opcode = INSTRUCTIONS[statement.operation];
      const [first, ...others] = statement.args.map(register);
      if (opcode === INSTRUCTIONS.select) {
        return [...others.flat(), ...first, ...vector(0), ...simd(INSTRUCTIONS.notEqual), ...simd(opcode), ...result];
      }
      const asNumber = opcode <= INSTRUCTIONS.lessOrEqual ? [...vector(1), ...simd(AND)] : [];
      return [...first, ...others.flat(), ...simd(opcode), ...asNumber, ...result];
    }
  }
}

function emitLoop({ mask, statements }: Loop): Code {
  const masks = new Set([mask, ...statements.map((statement) => (statement.kind === 'load' ? statement.mask : mask))]);
  let body = [...masks].flatMap((each) => [...address(SLOTS, each), ...set(ADDRESSES + each)]);
  for (const [index, statement] of statements.entries()) body.push(...emitStatement(statement, index, mask));
  for (const axis of [0, 1, 2].filter((along) => varies(mask, along))) {
    const counter = COUNTERS + axis;
    const advance = [...get(counter), ...integer(axis === 0 ? 2 : 1), ADD, ...set(counter)];
    const again = [...get(counter), ...get(EXTENTS + axis), BELOW, 0x0d, 0];
    body = [...integer(0), ...set(counter), 0x03, 0x40].concat(body, advance, again, [0x0b]);
  }
  const locals = list([
    [REGISTERS - COUNTERS, I32],
    [...unsigned(statements.length), V128],
  ]);
  return sized(locals.concat(body, [0x0b]));
}

/** A module that exports loop i as `loop<i>`. It is built from opcodes and numbers alone: no user's text gets into it. */
export function emitWasm(loops: readonly Loop[]): Uint8Array<ArrayBuffer> {
  const sharedMemory = [2, 3, 1, ...unsigned(65536)];
  return Uint8Array.from(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [[0x60, ...sized(Array(COUNTERS).fill(I32)), 0]]),
      section(2, [[...name('env'), ...name('memory'), ...sharedMemory]]),
      section(
        3,
        loops.map(() => [0]),
      ),
      section(
        7,
        loops.map((_, index) => [...name(`loop${index}`), 0, ...unsigned(index)]),
      ),
      section(10, loops.map(emitLoop)),
    ),
  );
}
