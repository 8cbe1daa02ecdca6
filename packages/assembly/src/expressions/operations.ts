export interface OperationRule {
  readonly arity: number;
  readonly evaluate: (a: number, b: number, c: number) => number;
}

const unary = (evaluate: (a: number) => number): OperationRule => ({ arity: 1, evaluate });
const binary = (evaluate: (a: number, b: number) => number): OperationRule => ({ arity: 2, evaluate });

/** Operators. A truth value is 1 or 0, and any number but 0 is true. */
const OPERATORS = {
  add: binary((a, b) => a + b),
  subtract: binary((a, b) => a - b),
  multiply: binary((a, b) => a * b),
  divide: binary((a, b) => a / b),
  negate: unary((a) => -a),
  less: binary((a, b) => +(a < b)),
  lessOrEqual: binary((a, b) => +(a <= b)),
  equal: binary((a, b) => +(a === b)),
  notEqual: binary((a, b) => +(a !== b)),
  select: { arity: 3, evaluate: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b) },
};

/** The functions that users call by name. */
export const FUNCTIONS = {
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  floor: unary(Math.floor),
  ceil: unary(Math.ceil),
  min: binary((a, b) => Math.min(a, b)),
  max: binary((a, b) => Math.max(a, b)),
  sign: unary(Math.sign),
  pow: binary((a, b) => a ** b),
  cbrt: unary(Math.cbrt),
  exp: unary(Math.exp),
  log: unary(Math.log),
  log2: unary(Math.log2),
  log10: unary(Math.log10),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  atan2: binary(Math.atan2),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  asinh: unary(Math.asinh),
  acosh: unary(Math.acosh),
  atanh: unary(Math.atanh),
  hypot: binary((a, b) => Math.hypot(a, b)),
  mod: binary((a, b) => a - b * Math.floor(a / b)),
};

export type Operation = keyof typeof OPERATORS | keyof typeof FUNCTIONS;

export const OPERATIONS: Record<Operation, OperationRule> = { ...OPERATORS, ...FUNCTIONS };
