import type { Bounds, Patch } from '../types.ts';
import { addScaled, distance, dot } from '../vector.ts';
import { evaluatePatch, type PatchPoint } from './evaluate.ts';

/** The point of a patch that is closest to some target. */
export interface Foot extends PatchPoint {
  parameters: number[];
  distance: number;
}

/**
 * Walks from `start` to a nearest point to `target` within a box of parameters, by Gauss–Newton steps. It stops when
 * a step would move the point by no more than `precision`.
 */
export function project(patch: Patch, target: number[], start: number[], box: Bounds, precision: number): Foot {
  const footAt = (parameters: number[]): Foot => {
    const { point, jacobian } = evaluatePatch(patch, parameters);
    return { point, jacobian, parameters, distance: distance(point, target) };
  };
  let foot = footAt(start);
  for (let round = 0; round < 60; round++) {
    const step = boundedStep(foot, target, box);
    const move = Math.hypot(...foot.jacobian.map((row) => dot(row, step)));
    // Far from the target, a move shortens the distance only by its square.
    if (!(move > Math.max(precision, 1e-5 * foot.distance))) break;
    const { parameters } = foot;
    let next = foot;
    for (let share = 1; share > 1e-4 && !(next.distance < foot.distance); share /= 3) {
      next = footAt(addScaled(parameters, share, step).map((t, d) => Math.min(box.max[d], Math.max(box.min[d], t))));
    }
    if (!(next.distance < foot.distance)) break;
    foot = next;
  }
  return foot;
}

/** The step that minimises the linearised distance, while parameters that it would push out of the box stay fixed. */
function boundedStep({ point, jacobian, parameters }: Foot, target: number[], box: Bounds): number[] {
  const residual = addScaled(target, -1, point);
  const tangents = parameters.map((_, d) => jacobian.map((row) => row[d]));
  const leaves = (d: number, push: number): boolean =>
    push < 0 ? parameters[d] <= box.min[d] : push > 0 && parameters[d] >= box.max[d];
  let best = parameters.map(() => 0);
  let bestGain = 0;
  // There are at most eight sets of fixed directions. The first has none, and is the best whenever it is allowed.
  for (let fixed = 0; fixed < 2 ** parameters.length - 1; fixed++) {
    const step = leastSquares(tangents, residual, fixed);
    if (step.some((push, d) => leaves(d, push))) continue;
    if (fixed === 0) return step;
    const gain = step.reduce((sum, push, d) => sum + push * dot(tangents[d], residual), 0);
    if (gain > bestGain) [best, bestGain] = [step, gain];
  }
  return best;
}

/** Minimises |Σ x[d] columns[d] − right| by Gram–Schmidt. Columns in the bit set `skipped`, or dependent ones, get 0. */
function leastSquares(columns: number[][], right: number[], skipped: number): number[] {
  const basis: { vector: number[]; combination: number[]; square: number }[] = [];
  let solution = columns.map(() => 0);
  columns.forEach((column, d) => {
    if (skipped & (1 << d)) return;
    let vector = column;
    let combination: number[] = columns.map((_, e) => (e === d ? 1 : 0));
    for (const earlier of basis) {
      const share = dot(vector, earlier.vector) / earlier.square;
      vector = addScaled(vector, -share, earlier.vector);
      combination = addScaled(combination, -share, earlier.combination);
    }
    const square = dot(vector, vector);
    if (!(square > 1e-26 * dot(column, column))) return;
    basis.push({ vector, combination, square });
    solution = addScaled(solution, dot(vector, right) / square, combination);
  });
  return solution;
}
