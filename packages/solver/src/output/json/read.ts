import { knotVector } from '@iffd/bspline';
import { buildModel } from '@iffd/geometry';
import * as z from 'zod/mini';
import { type Path, pathToText, show } from '../../problem/places.ts';
import { SplineField } from '../../solution/field.ts';
import { type Content, scanJson } from './scan.ts';
import { FORMAT, VERSION } from './write.ts';

/** A file that is not a solution, is damaged, or comes from a newer version. The message starts with its name. */
export class SolutionFileError extends Error {
  override name = 'SolutionFileError';
}

function fileSchema() {
  const numbers = z.array(z.number());
  const floats = z.pipe(
    numbers,
    z.transform((list) => Float64Array.from(list)),
  );
  const knots = z.array(z.object({ degree: z.number(), knots: floats }));
  const face = z.object({ patch: z.number(), face: z.number() });
  const name = z.optional(z.string());
  return z.object({
    geometry: z.object({
      patches: z.array(z.object({ knots, spaceDimension: z.number(), points: floats, weights: z.optional(floats) })),
      interfaces: z.array(
        z.object({ faces: z.tuple([face, face]), directions: numbers, reversed: z.array(z.boolean()) }),
      ),
      boundaries: z.array(z.object({ number: z.optional(z.number()), name, faces: z.array(face) })),
      subdomains: z.array(z.object({ number: z.number(), name, patches: numbers })),
    }),
    patches: z.array(z.object({ knots, coefficients: z.instanceof(Float64Array) })),
  });
}

/**
 * Reads what `solutionToJson` wrote. Pass a file beyond 500 MB as bytes or as chunks, since no string can hold it.
 *
 * @example
 * const solution = solutionFromJson(await readFile('solution.json'), 'solution.json');
 * solution.at([0.5, 0.5]);
 */
export function solutionFromJson(
  content: string | Uint8Array | Iterable<Uint8Array>,
  fileName = 'solution',
): SplineField {
  if (typeof (content as Iterable<unknown>)?.[Symbol.iterator] !== 'function') {
    throw new TypeError(`content: expected a string, a Uint8Array or chunks of bytes, got ${show(content)}`);
  }
  const fault = (cause: string): SolutionFileError => new SolutionFileError(`${fileName}: ${cause}`);
  const { geometry, patches } = parse(content, fault);
  const model = buildModel({ ...geometry, source: fileName });
  const splines = patches.map(({ knots, coefficients }, patch) => ({
    coefficients,
    knots: knots.map((given, d) => {
      const place = pathToText(['patches', patch, 'knots', d]);
      const kv = blaming(
        () => knotVector(given.degree, given.knots),
        (cause) => fault(`${place}: ${cause}`),
      );
      const [own, wanted] = [kv, model.patches[patch]?.knots[d] ?? kv].map((each) => [
        each.knots[0],
        each.knots[each.knots.length - 1],
      ]);
      if (own.every((end, i) => Math.abs(end - wanted[i]) <= 1e-12 * (wanted[1] - wanted[0]))) return kv;
      throw fault(`${place}: expected the geometry's interval, from ${wanted.join(' to ')}, got ${own.join(' to ')}`);
    }),
  }));
  return blaming(() => new SplineField({ model, patches: splines }), fault);
}

function blaming<T>(build: () => T, fault: (cause: string) => Error): T {
  try {
    return build();
  } catch (error) {
    throw error instanceof RangeError || error instanceof SyntaxError ? fault(error.message) : error;
  }
}

function parse(content: Content, fault: (cause: string) => Error) {
  const file = blaming(
    () => scanJson(content),
    (cause) => fault(`expected a whole JSON file: ${cause}`),
  );
  const { format, version } = file as Record<string, unknown>;
  if (format !== FORMAT) throw fault(`format: expected "${FORMAT}", as a saved solution has, got ${show(format)}`);
  if (version !== VERSION) {
    const advice =
      typeof version === 'number' && version > VERSION ? '. A newer iffd wrote this file: update to read it.' : '';
    throw fault(`version: expected ${VERSION}, got ${show(version)}${advice}`);
  }
  const result = fileSchema().safeParse(file, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const words: Record<string, string> = {
    object: 'a mapping',
    number: 'a number',
    string: 'text',
    boolean: 'true or false',
  };
  const expected = issue.code === 'invalid_type' ? (words[issue.expected] ?? 'a list') : 'another length';
  throw fault(`${pathToText(issue.path as Path)}: expected ${expected}, got ${show(issue.input)}`);
}
