import { boxSize, meanMass, signedAndAbsolute } from '@iffd/assembly/internal';
import type { Work, Workspace } from '@iffd/runtime';
import { ProblemError } from '../errors.ts';
import type { CheckedData, CheckedProblem } from '../problem/checked.ts';
import type { Discretisation } from './discretisation.ts';
import { allForms, type PatchForms } from './matrix.ts';

/** The connected pieces on which nothing fixes a constant: no Dirichlet face, no reaction and no Robin term. */
export function* floatingPieces(
  workspace: Workspace,
  { model, conditions }: CheckedProblem,
  forms: PatchForms[],
): Work<number[][]> {
  const held = new Set(
    conditions.flatMap(({ kind, faces }) => (kind === 'dirichlet' ? faces.map(({ patch }) => patch) : [])),
  );
  const floating: number[][] = [];
  for (const piece of model.pieces.filter((patches) => !patches.some((patch) => held.has(patch)))) {
    let mass = 0;
    for (const form of piece.flatMap((patch) => allForms(forms[patch]))) mass ||= yield* meanMass(workspace, form);
    if (mass === 0) floating.push(piece);
  }
  return floating;
}

const ALLOWED_MISMATCH = 1e-3;

/** On a floating piece, a solution exists only if ∫f + ∫g = 0. */
export function* requireCompatible(
  workspace: Workspace,
  problem: CheckedProblem,
  data: CheckedData,
  { patches, faceDomain }: Discretisation,
  piece: number[],
): Work<void> {
  const { source, conditions } = data;
  if (source === 'random') return;
  const members = new Set(piece);
  const inside = piece.map((patch) => [patches[patch].domain, source[patch]] as const);
  const around = conditions.flatMap(({ faces, value }) =>
    faces.filter(({ patch }) => members.has(patch)).map((face) => [faceDomain(face), value] as const),
  );
  const sums = [0, 0];
  let size = 0;
  for (const [index, parts] of [inside, around].entries()) {
    for (const [domain, value] of parts) {
      const [signed, absolute] = yield* signedAndAbsolute(workspace, domain, value);
      sums[index] += signed;
      size += absolute;
    }
  }
  const mismatch = sums[0] + sums[1];
  if (!(Math.abs(mismatch) > ALLOWED_MISMATCH * size)) return;
  const [f, g, total] = [...sums, mismatch].map((value) => Number(value.toPrecision(6)));
  const where = problem.model.pieces.length > 1 ? ` on the piece that holds patch ${piece[0] + 1}` : '';
  throw new ProblemError(
    `${problem.placeOf('boundary')}: with no Dirichlet or Robin side and no reaction${where}, the source and the Neumann data must balance, ` +
      `but ∫source + ∫neumann = ${f} + ${g} = ${total}, which is ${((100 * Math.abs(mismatch)) / size).toPrecision(3)}% of their size. ` +
      'Fix u on a side, or change the data.',
  );
}

/** On a floating piece, the errors mean something only if `exact` has mean zero, as the solution has. */
export function* exactMeanWarnings(
  workspace: Workspace,
  { exact }: CheckedData,
  { patches }: Discretisation,
  pieces: number[][],
): Work<string[]> {
  for (const piece of pieces) {
    let [integral, size] = [0, 0];
    for (const patch of piece) {
      const [signed, absolute] = exact
        ? yield* signedAndAbsolute(workspace, patches[patch].domain, exact[patch])
        : [0, 0];
      integral += signed;
      size += absolute;
    }
    if (Math.abs(integral) > 1e-6 * size) {
      return [
        `Nothing fixes a constant, so the solution has mean zero. The integral of "exact" is ${Number(integral.toPrecision(6))}, and the errors include that offset.`,
      ];
    }
  }
  return [];
}

/** The runs of consecutive unknowns that make up a piece. */
export function unknownsOf({ numbering }: Discretisation, piece: number[]): [from: number, to: number][] {
  const last = numbering.patches[numbering.patches.length - 1];
  const firstGlued = last.offset + boxSize(last.interior);
  const glued = new Set(
    piece.flatMap((patch) => [...(numbering.patches[patch].global?.filter((index) => index >= firstGlued) ?? [])]),
  );
  const interiors = piece
    .map((patch) => numbering.patches[patch])
    .map(({ offset, interior }): [number, number] => [offset, offset + boxSize(interior)]);
  return [...interiors, ...[...glued].map((index): [number, number] => [index, index + 1])];
}

/** Subtracts from `vector` the multiple of `along` that makes it orthogonal to `against`. A missing one is all ones. */
export function removeComponent(
  runs: [number, number][],
  vector: Float64Array,
  { along, against }: { along?: Float64Array; against?: Float64Array },
): void {
  let [top, bottom] = [0, 0];
  for (const [from, to] of runs) {
    for (let i = from; i < to; i++) {
      top += (against?.[i] ?? 1) * vector[i];
      bottom += (against?.[i] ?? 1) * (along?.[i] ?? 1);
    }
  }
  for (const [from, to] of runs) for (let i = from; i < to; i++) vector[i] -= (top / bottom) * (along?.[i] ?? 1);
}
