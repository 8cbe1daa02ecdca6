import type { Operation } from '../expressions/operations.ts';
import { call, constant, type Field, minus, ONE, over, plus, times, ZERO } from './field.ts';

const negative = (a: Field): Field => call('negate', a);
const inverse = (a: Field): Field => over(ONE, a);
const square = (a: Field): Field => times(a, a);
const inverseRoot = (a: Field): Field => inverse(call('sqrt', a));
const flat = (): Field[] => [ZERO, ZERO];

/** The derivatives of each operation by its arguments a and b, given its value f. */
export const PARTIALS: Record<Exclude<Operation, 'select'>, (a: Field, b: Field, f: Field) => Field[]> = {
  add: () => [ONE, ONE],
  subtract: () => [ONE, constant(-1)],
  multiply: (a, b) => [b, a],
  divide: (_, b, f) => [inverse(b), negative(over(f, b))],
  negate: () => [constant(-1)],
  less: flat,
  lessOrEqual: flat,
  equal: flat,
  notEqual: flat,
  floor: flat,
  ceil: flat,
  sign: flat,
  abs: (a) => [call('sign', a)],
  sqrt: (_a, _b, f) => [over(constant(0.5), f)],
  min: (a, b) => [call('lessOrEqual', a, b), call('less', b, a)],
  max: (a, b) => [call('lessOrEqual', b, a), call('less', a, b)],
  pow: (a, b, f) => [times(b, call('pow', a, minus(b, ONE))), times(f, call('log', a))],
  cbrt: (_a, _b, f) => [over(constant(1 / 3), square(f))],
  exp: (_a, _b, f) => [f],
  log: (a) => [inverse(a)],
  log2: (a) => [over(constant(Math.LOG2E), a)],
  log10: (a) => [over(constant(Math.LOG10E), a)],
  sin: (a) => [call('cos', a)],
  cos: (a) => [negative(call('sin', a))],
  tan: (_a, _b, f) => [plus(ONE, square(f))],
  asin: (a) => [inverseRoot(minus(ONE, square(a)))],
  acos: (a) => [negative(inverseRoot(minus(ONE, square(a))))],
  atan: (a) => [inverse(plus(ONE, square(a)))],
  atan2: (a, b) => [b, negative(a)].map((top) => over(top, plus(square(a), square(b)))),
  sinh: (a) => [call('cosh', a)],
  cosh: (a) => [call('sinh', a)],
  tanh: (_a, _b, f) => [minus(ONE, square(f))],
  asinh: (a) => [inverseRoot(plus(square(a), ONE))],
  acosh: (a) => [inverseRoot(minus(square(a), ONE))],
  atanh: (a) => [inverse(minus(ONE, square(a)))],
  hypot: (a, b, f) => [over(a, f), over(b, f)],
  mod: (a, b) => [ONE, negative(call('floor', over(a, b)))],
};
