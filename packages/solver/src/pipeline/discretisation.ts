import { type Box, boxSize, createDomain, type Domain } from '@iffd/assembly/internal';
import type { KnotVector } from '@iffd/bspline';
import type { Face } from '@iffd/geometry';
import { gather, gatherTransposed, zeros } from '@iffd/linalg/internal';
import type { Work, Workspace } from '@iffd/runtime';
import { type Numbering, numberDofs } from '../discretise/numbering.ts';
import type { CheckedProblem } from '../problem/checked.ts';

export interface PatchSpace {
  readonly domain: Domain;
  /** The functions that are left without the patch's own Dirichlet faces. */
  readonly free: Box;
  /** The patch's part of a local vector. */
  part(local: Float64Array): Float64Array;
}

/**
 * The spline spaces of a model. A global vector has one entry for each unknown. A local vector has the patches' free
 * boxes one after another, and so a copy of each glued function for every patch that has it.
 */
export interface Discretisation {
  readonly numbering: Numbering;
  readonly patches: PatchSpace[];
  readonly localSize: number;
  faceDomain(face: Face): Domain;
  /** Without interfaces there is none, and the two kinds of vector are the same. */
  readonly gluing?: {
    distribute(local: Float64Array, global: Float64Array): void;
    sum(global: Float64Array, local: Float64Array): void;
  };
}

/** Makes equal knot vectors one object, for which the bases and the quadrature rules are then computed once. */
function withEqualOnesShared(knots: KnotVector[][]): KnotVector[][] {
  const seen = new Map<string, KnotVector>();
  return knots.map((directions) =>
    directions.map((along) => {
      const key = `${along.degree} ${along.knots.length} ${along.knots.reduce((sum, knot, i) => sum + i * knot)}`;
      const twin = seen.get(key);
      if (twin?.knots.every((knot, i) => knot === along.knots[i])) return twin;
      seen.set(key, along);
      return along;
    }),
  );
}

export function* discretise(
  workspace: Workspace,
  { model, conditions }: CheckedProblem,
  given: KnotVector[][],
): Work<Discretisation> {
  const knots = withEqualOnesShared(given);
  const numbering = numberDofs(
    model,
    knots,
    conditions.flatMap(({ kind, faces }) => (kind === 'dirichlet' ? faces : [])),
  );
  const patches: PatchSpace[] = [];
  let localSize = 0;
  for (const [index, { free }] of numbering.patches.entries()) {
    const [from, to] = [localSize, localSize + boxSize(free)];
    patches.push({
      domain: createDomain(workspace, model.patches[index], knots[index]),
      free,
      part: (local) => local.subarray(from, to),
    });
    localSize = to;
    yield;
  }

  const faces: Domain[] = [];
  function faceDomain({ patch, face }: Face): Domain {
    faces[6 * patch + face] ??= createDomain(workspace, model.patches[patch], knots[patch], face);
    return faces[6 * patch + face];
  }
  if (model.interfaces.length === 0) return { numbering, patches, localSize, faceDomain };

  const indices = workspace.reserve(Int32Array, localSize);
  let filled = 0;
  for (const { global = [] } of numbering.patches) {
    indices.set(global, filled);
    filled += global.length;
  }
  const distribute = (local: Float64Array, global: Float64Array): void => gather(workspace, local, global, indices);
  return {
    numbering,
    patches,
    localSize,
    faceDomain,
    gluing: { distribute, sum: gatherTransposed(workspace, indices, numbering.unknowns) },
  };
}

/** The global vector to which `add` contributes each patch's part. */
export function* assembleVector(
  workspace: Workspace,
  { numbering, patches, localSize, gluing }: Discretisation,
  add: (patch: number, part: Float64Array) => Work<void>,
): Work<Float64Array> {
  const global = gluing && workspace.reserve(Float64Array, numbering.unknowns);
  const local = yield* zeros(workspace, localSize);
  for (const [index, patch] of patches.entries()) yield* add(index, patch.part(local));
  if (!global) return local;
  gluing.sum(global, local);
  workspace.free(local);
  return global;
}
