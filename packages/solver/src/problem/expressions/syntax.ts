import jsep from 'jsep';
import { LIMITS } from '../limits.ts';
import { DECIMAL_COMMA, readNumber, UNSIGNED_NUMBER } from '../spelling.ts';

/** jsep's tree, as far as our grammar gives it. `start` is the offset of an operand in the text. */
export type Syntax = { start?: number; bracketed?: boolean } & (
  | { type: 'Literal'; value: number }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'BinaryExpression'; operator: string; left: Syntax; right: Syntax }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: 'CallExpression'; name: string; arguments: Syntax[] }
);

/** A fault at an offset in the text. */
export class SyntaxFault extends Error {
  constructor(
    description: string,
    readonly index: number,
  ) {
    super(description);
  }
}

/** jsep's parser class, which its typings leave out. */
declare class Jsep {
  constructor(text: string);
  readonly expr: string;
  readonly char: string;
  index: number;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax;
  gobbleArguments(closingCode: number): Syntax[];
}

const NUMBER = new RegExp(UNSIGNED_NUMBER.source, 'iy');
const NAME = /[\p{L}_][\p{L}\d_]*/uy;
const SIGN = /[-+!]/y;
const POWER = /\^|\*\*/y;
const OPERATOR = /\|\||&&|[=!<>]=|[-+*/<>]/y;
const OPERAND = /[\p{L}\d_(]/uy;
const AFTER_OPERAND = new RegExp(`${OPERATOR.source}|[,)?:^]`, 'y');

const HINTS: [RegExp, string][] = [
  [/,\d/y, DECIMAL_COMMA],
  [/\.[*/^]/y, 'Write the operator without its dot.'],
  [/=/y, 'To compare, write "==".'],
  [/[&|~]/y, 'The logical operators are "&&", "||" and "!".'],
  [/%/y, 'For a remainder, write mod(a, b).'],
  [/[[{]/y, 'Use round brackets.'],
  [/[²³]/y, 'Write a power with "^".'],
];

/**
 * jsep orders the binary operators, choices and arguments. Operands are read here, so that a power binds tighter than
 * a sign, and so that jsep's global settings, which other code in the program may rely on, stay as they are.
 */
class Parser extends (jsep as unknown as { Jsep: typeof Jsep }).Jsep {
  private nesting = 0;

  private sees(pattern: RegExp): string | undefined {
    this.gobbleSpaces();
    pattern.lastIndex = this.index;
    return pattern.exec(this.expr)?.[0];
  }

  private takes(pattern: RegExp): string | undefined {
    const text = this.sees(pattern);
    this.index += text?.length ?? 0;
    return text;
  }

  private unexpected(what: string): SyntaxFault {
    const hint = HINTS.find(([pattern]) => this.sees(pattern))?.[1];
    const got = this.char ? JSON.stringify(this.char) : 'the end';
    return new SyntaxFault(`expected ${what}, got ${got}.${hint ? ` ${hint}` : ''}`, this.index);
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.nesting > LIMITS.expressionNesting) {
      throw new SyntaxFault(`it is nested more than ${LIMITS.expressionNesting} levels deep.`, this.index);
    }
    const node = read();
    this.nesting--;
    return node;
  }

  /** Called by jsep, where a choice lacks its colon or a call its comma or bracket. */
  throwError(message: string): never {
    throw this.unexpected(message === 'Expected :' ? '":"' : message.startsWith('Unexpected') ? 'an argument' : '")"');
  }

  override gobbleExpression(): Syntax {
    return this.nested(() => super.gobbleExpression());
  }

  gobbleBinaryOp(): string | false {
    return this.takes(OPERATOR) ?? false;
  }

  /** `-x^2` is `-(x^2)`, `2^-x` is `2^(-x)`, and `a^b^c` is `a^(b^c)`. */
  gobbleToken(): Syntax {
    const sign = this.takes(SIGN);
    const start = this.index;
    const next = (): Syntax => this.nested(() => this.gobbleToken());
    if (sign) return { type: 'UnaryExpression', operator: sign, argument: next(), start };
    const base = { ...this.operand(), start };
    if (this.sees(OPERAND)) throw new SyntaxFault('an operator is missing. Write a product with "*".', this.index);
    if (this.char && !this.sees(AFTER_OPERAND)) throw this.unexpected('an operator');
    return this.takes(POWER) ? { type: 'BinaryExpression', operator: '^', left: base, right: next(), start } : base;
  }

  private operand(): Syntax {
    const number = this.takes(NUMBER);
    if (number) return { type: 'Literal', value: readNumber(number) as number };
    const name = this.takes(NAME);
    if (name && !this.takes(/\(/y)) return { type: 'Identifier', name };
    if (name) return { type: 'CallExpression', name, arguments: this.gobbleArguments(')'.charCodeAt(0)) };
    if (!this.takes(/\(/y)) throw this.unexpected('a number, a name or "("');
    const inner = this.gobbleExpression();
    if (!this.takes(/\)/y)) throw this.unexpected('")"');
    return { ...inner, bracketed: true };
  }

  whole(): Syntax {
    const node = this.gobbleExpression();
    if (this.index < this.expr.length) throw this.unexpected('an operator');
    return node;
  }
}

/** Takes the minus, the times and the blanks that come with text pasted from a document. */
export function parseSyntax(text: string): Syntax {
  return new Parser(text.replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*').replace(/\s/g, ' ')).whole();
}
