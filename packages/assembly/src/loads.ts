import { dot } from '@iffd/linalg/internal';
import { ITEM, type Work, type Workspace } from '@iffd/runtime';
import { CoefficientError, fieldOf, requireFinite } from './coefficients.ts';
import { type Box, boxSize, copyBox } from './domain/box.ts';
import type { Domain } from './domain/domain.ts';
import type { Coefficient } from './expressions/expression.ts';
import { call, equals, type Field, times } from './fields/field.ts';
import { normals } from './kernels/normals.ts';
import { gaussGrid } from './quadrature/grid.ts';
import { integrate, totals } from './quadrature/integrate.ts';
import { targetOver, testRules } from './quadrature/test-functions.ts';

/** Adds ∫ field·Bᵢ over the parameters to an array over a box of the patch. */
function* addMoments(workspace: Workspace, domain: Domain, field: Field, load: Float64Array, box: Box): Work<void> {
  const isFace = domain.directions.length < box.from.length;
  const [target, targetBox] = isFace
    ? [workspace.allocate(Float64Array, boxSize(domain.box)), domain.box]
    : [load, box];
  if (target.length > 0) {
    yield* integrate(
      workspace,
      domain.grid,
      [{ field, rules: testRules(domain, targetBox)() }],
      targetOver(domain, targetBox, target),
    );
  }
  if (!isFace) return;
  copyBox(workspace, target, targetBox, load, box, true);
  workspace.free(target);
}

/** Adds ∫Bᵢ, whose inner product with the coefficients is the integral of a spline. */
export function addBasisIntegrals(workspace: Workspace, domain: Domain, integrals: Float64Array, box: Box): Work<void> {
  return addMoments(workspace, domain, domain.measure, integrals, box);
}

/** Adds ∫ value·Bᵢ on a patch or a face. The value is evaluated at every quadrature point along which it can vary. */
export function* addLoad(
  workspace: Workspace,
  domain: Domain,
  value: Coefficient,
  load: Float64Array,
  box: Box,
): Work<void> {
  const field = fieldOf(domain, value);
  if (equals(field, 0)) return;
  yield* addMoments(workspace, domain, times(field, domain.measure), load, box);
  if (load.length > 0 && Number.isFinite(dot(workspace, load, load))) return;
  yield* requireFinite(workspace, domain, field, value.place);
  if (!load.every(Number.isFinite))
    throw new CoefficientError(`${value.place}: its integral is too large for a floating-point number`);
}

/** ∫ value and ∫|value|, with two more points than the load has. */
export function signedAndAbsolute(workspace: Workspace, domain: Domain, value: Coefficient): Work<number[]> {
  const field = times(fieldOf(domain, value), domain.measure);
  return totals(workspace, gaussGrid(domain.knots, 2), [field, call('abs', field)]);
}

/** Standard normal entries, the same for a seed on any backend and any number of threads. */
export function fillRandomly(workspace: Workspace, load: Float64Array, seed: number): void {
  const RUN = 4096;
  const folded = (seed ^ Math.imul(Math.trunc(seed / 2 ** 32), 0x9e3779b1)) >>> 0;
  workspace.split(Math.ceil(load.length / RUN), load.length, () =>
    workspace.call(normals, load, folded, load.length, RUN, ITEM),
  );
}
