import { didYouMean } from '@iffd/geometry/internal';
import * as z from 'zod/mini';
import { LIMITS } from './limits.ts';
import { enumerate, type Path, type Place, show } from './places.ts';
import type { Problem } from './problem.ts';
import { DECIMAL_COMMA, findKeyword, readNumber } from './spelling.ts';

export const PRECONDITIONERS = ['auto', 'iffd', 'fd', 'jacobi', 'none'] as const;
export const BACKENDS = ['simd', 'portable'] as const;

type Schema = z.ZodMiniType;
type Issue = z.core.$ZodIssue;

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function mismatch(what: string, input: unknown): string {
  const hint = typeof input === 'string' && /^[\s\d+-]*\d,\d/.test(input) ? ` ${DECIMAL_COMMA}` : '';
  return `expected ${what}, got ${show(input)}.${hint}`;
}

const expecting = (what: string) => ({ error: ({ input }: { input?: unknown }) => mismatch(what, input) });
const lenient = (read: (value: unknown) => unknown, schema: Schema): Schema => z.pipe(z.transform(read), schema);
const either = (what: string, ...options: Schema[]): Schema => z.union(options, expecting(what));

function whole(min: number, max = Number.MAX_SAFE_INTEGER): Schema {
  const what = expecting(`a whole number from ${min}${max < Number.MAX_SAFE_INTEGER ? ` to ${max}` : ''}`);
  return lenient(readNumber, z.int(what).check(z.gte(min, what), z.lte(max, what)));
}

function list(what: string, item: Schema, min = 1): Schema {
  return z.array(item, expecting(what)).check(z.minLength(min, expecting(what)));
}

function perDirection(min: number, max: number): Schema {
  const what = `a whole number from ${min} to ${max}, or a list with one per direction`;
  return either(what, whole(min, max), list(what, whole(min, max)));
}

function choice(choices: readonly string[]): Schema {
  const error = ({ input }: { input?: unknown }): string =>
    mismatch(enumerate(choices, 'or'), input) + (typeof input === 'string' ? didYouMean(input, choices) : '');
  const respell = (value: unknown): unknown => (typeof value === 'string' && findKeyword(value, choices)) || value;
  return lenient(respell, z.enum(choices, { error }));
}

function unknownKey(key: string, value: unknown, keys: string[]): string {
  if (findKeyword(key, keys)) return 'this key is given twice.';
  if (/^\d/.test(key) && !key.includes(')')) return `unknown key. ${DECIMAL_COMMA}`;
  if (value === null && key.includes(')')) return 'unknown key. Inside { }, put an expression with commas in quotes.';
  const owner = findKeyword(key, Object.keys(SOLVER))
    ? 'solver'
    : findKeyword(key, Object.keys(CONDITION)) && 'boundary';
  if (owner) return `this key belongs under "${owner}".`;
  const known = keys.filter((name) => name !== '$schema');
  return `unknown key.${didYouMean(key, known) || ` The keys here are ${enumerate(known)}.`}`;
}

/** Takes its keys in any case. */
function mapping(what: string, shape: Record<string, Schema>): Schema {
  const keys = Object.keys(shape);
  const respell = (value: unknown): unknown => {
    if (!isMapping(value)) return value;
    const entries = new Map<string, unknown>();
    for (const [key, entry] of Object.entries(value)) {
      const known = findKeyword(key, keys);
      const isFree = known !== undefined && !entries.has(known) && !Object.hasOwn(value, known);
      entries.set(isFree ? known : key === '__proto__' ? ` ${key}` : key, entry);
    }
    return Object.fromEntries(entries);
  };
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? unknownKey(issue.keys[0], issue.input?.[issue.keys[0]], keys)
      : mismatch(what, issue.input);
  return lenient(respell, z.strictObject(shape, { error }));
}

/** What only code can pass. The JSON Schema leaves these out. */
const aFunction = z.custom((value) => typeof value === 'function');
const aGeometry = z.custom((value) => isMapping(value) && ('patches' in value || 'knots' in value));

const scalar = either('a number or an expression', z.number(), z.string(), aFunction);
const label = either('a number or a name', whole(0), z.string());
const labels = (what: string): Schema => either(what, label, list(what, label));
const tensor = list('the rows of a tensor', list('a row of the tensor, such as [1, 0]', scalar));

function perPatch(what: string, ...values: Schema[]): Schema {
  const entry = mapping('an entry such as { patches: [1, 2], value: 10 }', {
    patches: z.optional(either('a patch number or a list of them', whole(1), list('patch numbers', whole(1)))),
    subdomain: z.optional(labels("a subdomain's number or name, or a list of them")),
    value: either(what, ...values),
  });
  return z.optional(either(`${what}, or a list of { patches, value }`, ...values, list('a list of entries', entry)));
}

const CONDITION = {
  sides: z.optional(labels('"all", or a list of side numbers or names')),
  where: z.optional(either('a condition such as "x < 1e-9"', z.string(), aFunction)),
  dirichlet: z.optional(scalar),
  neumann: z.optional(scalar),
  robin: z.optional(mapping('{ coefficient, value }', { coefficient: scalar, value: scalar })),
};

const fraction = expecting('a number above 0 and below 1');
const SOLVER = {
  preconditioner: z.optional(choice(PRECONDITIONERS)),
  tolerance: z.optional(lenient(readNumber, z.number(fraction).check(z.gt(0, fraction), z.lt(1, fraction)))),
  maxIterations: z.optional(whole(1)),
  backend: z.optional(choice(BACKENDS)),
  threads: z.optional(whole(1)),
};

const point = list('a point such as [0.5, 0.5]', lenient(readNumber, z.number(expecting('a coordinate'))));
const DATA = {
  source: perPatch('a number, an expression or "random"', scalar),
  seed: z.optional(whole(0, 2 ** 32 - 1)),
  boundary: z.optional(
    list('a list of conditions', mapping('a condition such as { sides: [1, 2], dirichlet: 0 }', CONDITION), 0),
  ),
  exact: perPatch('a number or an expression', scalar),
  probes: z.optional(list('a list of points', point, 0)),
};

export const DATA_KEYS = Object.keys(DATA);

/** The shape of a problem. `geometry` may be missing, because the command line can supply it. */
export const problemSchema: Schema = mapping('a mapping with keys such as geometry, degree and source', {
  $schema: z.optional(z.string(expecting('the address of the schema'))),
  geometry: z.optional(either('a built-in name, a path, a geometry or a patch', z.string(), aGeometry)),
  degree: z.optional(perDirection(1, LIMITS.degree)),
  subdivisions: z.optional(perDirection(1, LIMITS.elementsPerDirection)),
  elements: z.optional(perDirection(1, LIMITS.elementsPerDirection)),
  regularity: z.optional(perDirection(0, LIMITS.degree - 1)),
  diffusion: perPatch('a number, an expression or the rows of a tensor', scalar, tensor),
  reaction: perPatch('a number or an expression', scalar),
  ...DATA,
  solver: z.optional(mapping('a mapping with keys such as tolerance and preconditioner', SOLVER)),
});

interface Fault {
  path: Path;
  message: string;
}

/** A misspelt key explains a missing one. Of a union's options, the one that got furthest is what the user meant. */
function mainFault(issues: Issue[]): Fault {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  let fault: Fault = { path: issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [], message: issue.message };
  if (issue.code === 'invalid_union') {
    for (const option of issue.errors.map(mainFault)) if (option.path.length > fault.path.length) fault = option;
  }
  return { path: [...(issue.path as Path), ...fault.path], message: fault.message };
}

/** A copy with keys and keywords in their own spelling, and numbers out of their quotes. */
export function checkShape(problem: unknown, place: Place): Problem {
  const result = problemSchema.safeParse(problem, { jitless: true });
  if (result.success) return result.data as Problem;
  const { path, message } = mainFault(result.error.issues);
  throw place.at(...path).error(message);
}
