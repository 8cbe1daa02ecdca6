import {
  addLoad,
  boxSize,
  type Coefficient,
  copyBox,
  type Domain,
  faceOf,
  withUnitMeasure,
} from '@iffd/assembly/internal';
import type { Face } from '@iffd/geometry';
import { conjugateGradients, gather, gatherTransposed, type ResidentOperator, sideBySide } from '@iffd/linalg/internal';
import type { Work, Workspace } from '@iffd/runtime';
import { ProblemError } from '../errors.ts';
import type { CheckedProblem, Condition } from '../problem/checked.ts';
import type { Discretisation } from './discretisation.ts';
import { type FaceMass, faceMass } from './face-mass.ts';

/** Writes a patch's fixed coefficients into an array of zeros over all its functions. */
export type DirichletValues = (workspace: Workspace, patch: number, coefficients: Float64Array) => void;

type Projection = (workspace: Workspace, valueOn: (face: Face) => Coefficient, values: Float64Array) => Work<void>;

/** One L² projection over all the faces. It overwrites the values of their functions, which are listed by id. */
function* prepareProjection(
  owner: Workspace,
  { numbering: { shared } }: Discretisation,
  faces: Face[],
  domains: Domain[],
  tolerance: number,
): Work<Projection> {
  const masses: FaceMass[] = [];
  const starts = [0];
  for (const domain of domains) {
    masses.push(yield* faceMass(owner, domain));
    starts.push(starts[masses.length - 1] + boxSize(domain.box));
  }
  const size = shared.boundaryDofs;
  const ids = owner.reserve(Int32Array, starts[faces.length]);
  for (const [index, face] of faces.entries()) ids.set(shared.faceDofs(face), starts[index]);
  const sum = gatherTransposed(owner, ids, size);
  const [input, output] = [0, 1].map(() => owner.reserve(Float64Array, ids.length));
  const partOf = (vector: Float64Array, index: number): Float64Array =>
    vector.subarray(starts[index], starts[index + 1]);
  const summed = (onFaces: () => void): ResidentOperator => ({
    size,
    apply(x, y) {
      gather(owner, input, x, ids);
      onFaces();
      sum(y, output);
    },
  });
  const sizes = masses.map(({ matrix }) => matrix.size);
  const multiply = (index: number): void => masses[index].matrix.apply(partOf(input, index), partOf(output, index));
  const matrix = summed(owner.record(() => sideBySide(owner, sizes, multiply)));
  const preconditioner = summed(() => {
    for (const [index, mass] of masses.entries()) mass.approximateSolve(partOf(input, index), partOf(output, index));
  });

  return function* (workspace, valueOn, values) {
    const [load, solution] = [0, 1].map(() => workspace.reserve(Float64Array, size));
    output.fill(0);
    for (const [index, domain] of domains.entries())
      yield* addLoad(workspace, domain, valueOn(faces[index]), partOf(output, index), domain.box);
    sum(load, output);
    const { relativeResidual } = yield* conjugateGradients(workspace, matrix, load, solution, {
      preconditioner,
      tolerance,
      maxIterations: 5000,
    });
    if (!(relativeResidual < Math.max(1e-11, tolerance))) {
      throw new ProblemError(
        `${valueOn(faces[0]).place}: the projection onto the boundary stalls at a residual of ${relativeResidual.toExponential(1)}`,
      );
    }
    for (const id of ids) values[id] = solution[id];
    workspace.free(load, solution);
  };
}

/** Returns the function that finds the fixed coefficients for some Dirichlet data; undefined if they are all 0. */
export function dirichletProjector(
  owner: Workspace,
  { model, conditions: first, solver }: CheckedProblem,
  discretisation: Discretisation,
): (workspace: Workspace, conditions: Condition[]) => Work<DirichletValues | undefined> {
  const { numbering, faceDomain, patches } = discretisation;
  const keyOf = ({ patch, face }: Face): number => 6 * patch + face;
  const faces = first.flatMap((condition) => (condition.kind === 'dirichlet' ? condition.faces : []));
  const collapsed = new Set(model.collapsedFaces.map(keyOf));
  const listed = new Set([...faces, ...model.interfaces.flatMap((joint) => joint.faces)].map(keyOf));
  const tolerance = Math.max(1e-15, Math.min(1e-12, 1e-4 * solver.tolerance));
  const projections: Projection[] = [];

  function* project(workspace: Workspace, valueOn: (face: Face) => Coefficient, values: Float64Array): Work<void> {
    // A collapsed face has no area. It comes last, and overrules its neighbours.
    for (const isCollapsed of [false, true]) {
      const these = faces.filter((face) => collapsed.has(keyOf(face)) === isCollapsed);
      if (these.length === 0) continue;
      const domains = these.map((face) => (isCollapsed ? withUnitMeasure(faceDomain(face)) : faceDomain(face)));
      projections[+isCollapsed] ??= yield* prepareProjection(owner, discretisation, these, domains, tolerance);
      yield* projections[+isCollapsed](workspace, valueOn, values);
    }
  }

  function* valuesFor(workspace: Workspace, conditions: Condition[]): Work<DirichletValues | undefined> {
    const data = conditions.filter(({ kind }) => kind === 'dirichlet');
    const constants = new Set(
      data.map(({ value: { expression } }) => (expression.kind === 'constant' ? expression.value : Number.NaN)),
    );
    const [constant = 0] = constants;
    if (constants.size <= 1 && constant === 0) return undefined;
    const values = new Float64Array(numbering.shared.boundaryDofs);
    if (constants.size === 1 && Number.isFinite(constant))
      values.set(Float64Array.from(numbering.shared.fixed, (fixed) => fixed * constant));
    else {
      const byFace = new Map(data.flatMap(({ faces: own, value }) => own.map((face) => [keyOf(face), value])));
      yield* project(workspace, (face) => byFace.get(keyOf(face)) as Coefficient, values);
    }
    return (temporary, patch, coefficients) => {
      const { box } = patches[patch].domain;
      // A glued face may hold functions that a neighbour's Dirichlet face fixes.
      for (let face = 0; face < 2 * model.dimension; face++) {
        if (!listed.has(keyOf({ patch, face }))) continue;
        const ids = numbering.shared.faceDofs({ patch, face });
        const onFace = temporary.reserve(Float64Array, ids.length);
        for (let at = 0; at < ids.length; at++) onFace[at] = values[ids[at]];
        copyBox(temporary, onFace, faceOf(box, face), coefficients, box);
        temporary.free(onFace);
      }
    };
  }

  // A solve that changes only the source keeps its projection.
  let own: { values?: DirichletValues } | undefined;
  return function* (workspace, conditions) {
    if (conditions !== first) return yield* valuesFor(workspace, conditions);
    own ??= { values: yield* valuesFor(workspace, conditions) };
    return own.values;
  };
}
