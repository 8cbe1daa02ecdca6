import type { Problem } from '@iffd/solver';

/** A built-in shape's name, or a file's name with its content. */
export interface GeometrySource {
  name: string;
  content?: Uint8Array;
}

export const CONDITION_KEYS = ['sides', 'kind', 'value', 'coefficient'] as const;
export const FIELD_KEYS = [
  'degree',
  'subdivisions',
  'diffusion',
  'reaction',
  'source',
  'exact',
  'preconditioner',
  'tolerance',
] as const;

export type Condition = Partial<Record<(typeof CONDITION_KEYS)[number], string>>;

/** The form, as it was typed. What is missing or blank has its default. */
export interface Settings extends Partial<Record<(typeof FIELD_KEYS)[number], string>> {
  geometry: GeometrySource;
  conditions: Condition[];
}

/** A problem that is plain JSON data, without its geometry. */
export type Statement = Omit<Problem, 'geometry'>;

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A number, a list in JSON, or else the text, of which the solver says what is wrong with it. */
function value(typed = ''): unknown {
  const text = typed.trim();
  if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
  try {
    return text.startsWith('[') ? JSON.parse(text) : text || undefined;
  } catch {
    return text;
  }
}

/** One item or several, with or without brackets. Commas part them, and between numbers spaces do too. */
function items(typed = ''): unknown {
  const text = typed.trim().replace(/^\[(.*)\]$/, '$1');
  const parts = text.split(/^[\d\s,;]*$/.test(text) ? /[\s,;]+/ : /[,;]/).filter((part) => part.trim());
  return parts.length > 1 ? parts.map(value) : value(parts[0]);
}

function condition({ sides = '', kind = 'dirichlet', value: data, coefficient }: Condition): object {
  const given = value(data) ?? 0;
  return {
    ...(/[<>=]/.test(sides) ? { where: sides.trim() } : { sides: items(sides) ?? 'all' }),
    [kind]: kind === 'robin' ? { coefficient: value(coefficient) ?? 1, value: given } : given,
  };
}

/** What is solved, and what the problem file says. It is not checked here: the solver does that. */
export function toStatement(settings: Settings): Statement {
  return {
    degree: items(settings.degree),
    subdivisions: items(settings.subdivisions),
    diffusion: value(settings.diffusion),
    reaction: value(settings.reaction),
    source: value(settings.source),
    boundary: settings.conditions.map(condition),
    exact: value(settings.exact),
    solver: { preconditioner: settings.preconditioner || 'auto', tolerance: value(settings.tolerance) },
  } as Statement;
}
