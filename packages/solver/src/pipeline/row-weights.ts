import type { Workspace } from '@iffd/runtime';
import type { CheckedProblem } from '../problem/checked.ts';
import type { PatchForms } from './matrix.ts';

/** Rows that differ by less than this cannot hide each other from the residual's norm. */
const HARMLESS_RANGE = 100;

/** Whether a Robin coefficient or a contrast may make some rows far larger than others. */
export function rowsMayDiffer({ diffusion, reaction }: CheckedProblem, forms: PatchForms[]): boolean {
  const differs = (values: unknown[]): boolean => values.some((value) => value !== values[0]);
  const varies = forms.some(({ inside, robin }) => robin.length > 0 || inside.diffusionSize || inside.reactionVaries);
  return varies || differs(diffusion) || differs(reaction);
}

/**
 * Turns the matrix's diagonal into its inverse if the rows do differ, and otherwise frees it. The load of large rows
 * would dominate ‖b‖, and the plain relative residual would be small while the rest is not yet solved.
 */
export function rowWeights(workspace: Workspace, weights: Float64Array): Float64Array | undefined {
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
