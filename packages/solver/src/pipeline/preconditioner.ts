import { copyBox, diagonalOf, fitForm, meanMass, type PatchOperator } from '@iffd/assembly/internal';
import { multiply } from '@iffd/linalg/internal';
import {
  decompositionPreconditioner,
  fittedPreconditioner,
  type Preconditioner,
  paperPreconditioner,
  type SeparableFit,
  type Space,
  type Subdomain,
} from '@iffd/precond/internal';
import type { Work, Workspace } from '@iffd/runtime';
import type { CheckedProblem } from '../problem/checked.ts';
import { assembleVector, type Discretisation, type PatchSpace } from './discretisation.ts';
import { allForms, type PatchForms } from './matrix.ts';

function spacesOf({ domain, free }: PatchSpace): Space[] {
  return domain.knots.map((knots, k) => ({ knots, dirichlet: [free.from[k] > 0, free.to[k] < domain.box.to[k]] }));
}

function* fitOf(workspace: Workspace, patch: PatchSpace, { inside, robin: faces }: PatchForms): Work<SeparableFit> {
  const fit = { ...fitForm(workspace, inside), spaces: spacesOf(patch) };
  if (faces.length === 0) return fit;
  const robin = fit.spaces.map((): [number, number] => [0, 0]);
  for (const { face, form } of faces) robin[face >> 1][face & 1] = yield* meanMass(workspace, form);
  // A mean stands for a Robin term exactly only if that term is a positive constant, on a patch that needs no profile.
  const isExact =
    faces.every(({ form: { mass } }) => mass.kind === 'constant' && mass.value >= 0) &&
    fit.stiffness.every(({ profiles }) => !profiles.some(Boolean));
  return { ...fit, robin, misfit: isExact ? fit.misfit : 1.5 * fit.misfit };
}

function* jacobi(workspace: Workspace, discretisation: Discretisation, forms: PatchForms[]): Work<Preconditioner> {
  const inverse = yield* assembleVector(workspace, discretisation, function* (patch, part) {
    for (const form of allForms(forms[patch])) {
      const diagonal = yield* diagonalOf(workspace, form);
      copyBox(workspace, diagonal, form.domain.box, part, discretisation.patches[patch].free, true);
      workspace.free(diagonal);
    }
  });
  for (let i = 0; i < inverse.length; i++) inverse[i] = 1 / inverse[i];
  const apply = (x: Float64Array, y: Float64Array): void => multiply(workspace, y, inverse, x);
  return { size: inverse.length, apply, description: 'the diagonal', flexible: false, direct: false, recordable: true };
}

export function* createPreconditioner(
  workspace: Workspace,
  { solver: { preconditioner: name, tolerance } }: CheckedProblem,
  discretisation: Discretisation,
  forms: PatchForms[],
  operators: PatchOperator[],
): Work<Preconditioner | undefined> {
  const { patches, numbering, gluing } = discretisation;
  if (name === 'none') return undefined;
  if (name === 'jacobi') return yield* jacobi(workspace, discretisation, forms);
  if (patches.length === 1 && !gluing) {
    if (name !== 'auto') return yield* paperPreconditioner(workspace, { spaces: spacesOf(patches[0]), method: name });
    const fit = yield* fitOf(workspace, patches[0], forms[0]);
    return yield* fittedPreconditioner(workspace, fit, { tolerance, operatorCost: operators[0].cost });
  }
  const subdomains: Subdomain[] = [];
  for (const [index, { glued, global, offset }] of numbering.patches.entries()) {
    subdomains.push({ fit: yield* fitOf(workspace, patches[index], forms[index]), glued, global, offset });
    yield;
  }
  return yield* decompositionPreconditioner(workspace, subdomains, numbering.unknowns, name);
}
