import type { Work, Workspace } from '@iffd/runtime';
import type { CheckedProblem } from '../problem/checked.ts';
import type { Discretisation } from './discretisation.ts';
import { globalDiagonal } from './fits.ts';
import type { PatchForms } from './matrix.ts';

/** Rows that differ by less than this cannot hide each other from the residual's norm. */
const HARMLESS_RANGE = 100;

/**
 * The inverse of the diagonal, where a Robin coefficient or a contrast makes some rows far larger than others. Their
 * load would dominate ‖b‖, and the plain relative residual would be small while the rest is not yet solved.
 */
export function* rowWeights(
  workspace: Workspace,
  { diffusion, reaction }: CheckedProblem,
  discretisation: Discretisation,
  forms: PatchForms[],
): Work<Float64Array | undefined> {
  const differs = (values: unknown[]): boolean => values.some((value) => value !== values[0]);
  const varies = forms.some(({ inside, robin }) => robin.length > 0 || inside.diffusionSize || inside.reactionVaries);
  if (!varies && !differs(diffusion) && !differs(reaction)) return undefined;

  const weights = yield* globalDiagonal(workspace, discretisation, forms);
  let [least, greatest] = [Infinity, 0];
  for (let i = 0; i < weights.length; i++) {
    least = Math.min(least, weights[i]);
    greatest = Math.max(greatest, weights[i]);
  }
  if (least > 0 && greatest > HARMLESS_RANGE * least) {
    for (let i = 0; i < weights.length; i++) weights[i] = least / weights[i];
    return weights;
  }
  workspace.free(weights);
  return undefined;
}
