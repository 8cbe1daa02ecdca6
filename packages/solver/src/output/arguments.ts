import { show } from '../problem/places.ts';
import type { SplineField } from '../solution/field.ts';

export function requireField(solution: SplineField): void {
  if (typeof solution?.sample === 'function') return;
  const came = solution instanceof Promise ? 'a promise, which needs an await' : show(solution);
  throw new TypeError(`solution: expected what solve() or solutionFromJson() gives, got ${came}`);
}
