import { dot } from '@iffd/linalg/internal';
import { ITEM, type Work, type Workspace } from '@iffd/runtime';
import { CoefficientError, fieldOf, requireFinite } from './coefficients.ts';
import { type Box, boxSize, copyBox } from './domain/box.ts';
import type { Domain } from './domain/domain.ts';
import type { Coefficient } from './expressions/expression.ts';
import { call, equals, type Field, times } from './fields/field.ts';
import { normals } from './kernels/normals.ts';
import { gaussGrid } from './quadrature/grid.ts';
import { integrateEach, totals } from './quadrature/integrate.ts';
import { targetOver, testRules } from './quadrature/test-functions.ts';

/** An array over a box of the patch, to which ∫ field·Bᵢ over the parameters is added. */
type Moments = [field: Field, values: Float64Array, box: Box];

function* addMoments(workspace: Workspace, domain: Domain, all: Moments[]): Work<void> {
  const wanted = all.filter(([field, values]) => !equals(field, 0) && values.length > 0);
  if (wanted.length === 0) return;
  const sums = wanted.map(([field, , box]) => [{ field, rules: testRules(domain, box)() }]);
  yield* integrateEach(
    workspace,
    domain.grid,
    sums,
    wanted.map(([, values, box]) => targetOver(domain, box, values)),
  );
}

/** Adds ∫Bᵢ on a patch, whose inner product with the coefficients is the integral of a spline. */
export function addBasisIntegrals(workspace: Workspace, domain: Domain, integrals: Float64Array): Work<void> {
  return addMoments(workspace, domain, [[domain.measure, integrals, domain.box]]);
}

/**
 * Adds ∫ value·Bᵢ on a patch or a face. The value is evaluated at every quadrature point along which it can vary.
 * On a patch, the same sweep can add to `basisIntegrals`.
 */
export function* addLoad(
  workspace: Workspace,
  domain: Domain,
  value: Coefficient,
  load: Float64Array,
  box: Box,
  basisIntegrals?: Float64Array,
): Work<void> {
  const field = fieldOf(domain, value);
  const density = times(field, domain.measure);
  if (domain.directions.length === box.from.length) {
    const also: Moments[] = basisIntegrals ? [[domain.measure, basisIntegrals, domain.box]] : [];
    yield* addMoments(workspace, domain, [[density, load, box], ...also]);
  } else {
    const onFace = workspace.allocate(Float64Array, boxSize(domain.box));
    yield* addMoments(workspace, domain, [[density, onFace, domain.box]]);
    copyBox(workspace, onFace, domain.box, load, box, true);
    workspace.free(onFace);
  }
  if (equals(field, 0)) return;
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
