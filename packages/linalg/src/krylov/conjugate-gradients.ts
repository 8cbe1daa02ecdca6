import type { Work, Workspace } from '@iffd/runtime';
import { applyInSteps, type ResidentOperator } from '../operator.ts';
import { combine, combineAndMeasure, dot, fill, multiply, unitScale } from '../vectors.ts';
import { conditionEstimate } from './condition-estimate.ts';

export interface Convergence {
  converged: boolean;
  /**
   * Why it ended: the tolerance was met, the iterations ran out, rounding keeps the true residual from falling, or a
   * matrix turned out not to be positive definite.
   */
  stop: 'tolerance' | 'iterations' | 'rounding' | 'indefinite';
  iterations: number;
  /** ‖b − A·x‖ / ‖b‖, recomputed from x. */
  relativeResidual: number;
  /** The relative residual at the start and after each iteration. */
  residuals: number[];
  /** Of the preconditioned matrix, from the Lanczos coefficients. */
  conditionEstimate: number;
}

export interface Iteration {
  tolerance: number;
  maxIterations: number;
  preconditioner?: ResidentOperator;
  /** Allows a preconditioner that varies a little between applications, for one more vector and one more dot product. */
  flexible?: boolean;
  /** The preconditioner is expected to solve the system: the first iteration is just x = P·b. */
  direct?: boolean;
  /**
   * Factors that make the rows comparable. A few huge rows can hide all the others from ‖r‖/‖b‖, so with these the
   * weighted relative residual has to come within WEIGHTED_SLACK of the tolerance too.
   */
  rowWeights?: Float64Array;
  onIteration?: (iteration: number, relativeResidual: number) => void;
}

const WEIGHTED_SLACK = 10;

/** How many vectors `conjugateGradients` allocates at first. */
export function vectorsNeeded({ direct, flexible }: Pick<Iteration, 'direct' | 'flexible'>): number {
  return direct ? 1 : flexible ? 4 : 3;
}

/** Solves A·x = b from x = 0, on a workspace's arrays. It ends only on a residual that it has recomputed from x. `reached` is the least tolerance that the result meets. */
export function* conjugateGradients(
  parent: Workspace,
  matrix: ResidentOperator,
  b: Float64Array,
  x: Float64Array,
  { tolerance, maxIterations, preconditioner, flexible, direct, rowWeights, onIteration }: Iteration,
): Work<Convergence & { reached: number }> {
  const workspace = parent.child();
  const vector = (): Float64Array => workspace.reserve(Float64Array, b.length);
  const r = vector();
  const { scale, norm } = unitScale(workspace, b);
  if (scale !== 1) combine(workspace, b, scale, b);
  const residuals = [norm === 0 ? 0 : 1];
  const alphas: number[] = [];
  const betas: number[] = [];
  let search: Float64Array[] | undefined;

  const weighted = rowWeights && vector();
  function weightedNorm(values: Float64Array): number {
    if (!weighted) return 0;
    multiply(workspace, weighted, rowWeights, values);
    return Math.sqrt(dot(workspace, weighted, weighted));
  }
  const weightedLoad = WEIGHTED_SLACK * weightedNorm(b);
  /** What is held against the tolerance, given the relative residual of r. */
  const misfit = (residual: number): number =>
    Math.max(residual, weightedLoad > 0 ? weightedNorm(r) / weightedLoad : 0);

  function record(residual: number): void {
    residuals.push(residual);
    onIteration?.(residuals.length - 1, residual);
  }

  function* trueResidual(): Work<number> {
    yield* applyInSteps(matrix, x, r);
    return combineAndMeasure(workspace, r, 1, b, -1, r) / norm;
  }

  /** Improves x until the updated residual r is under `target`. Returns false if a matrix is not definite. */
  function* descend(target: number): Work<boolean> {
    search ??= Array.from({ length: flexible && preconditioner ? 3 : 2 }, vector);
    const [p, q, spare = q] = search;
    const z = preconditioner ? spare : r;
    const isFirstRun = alphas.length === 0;
    let [rz, alpha, least] = [0, 0, Infinity];
    for (let step = 0; residuals.length <= maxIterations; step++) {
      if (preconditioner) yield* applyInSteps(preconditioner, r, z);
      const previous = rz;
      rz = dot(workspace, r, z);
      // Polak–Ribière's z·(r − r_old) is −α z·q.
      if (step === 0) combine(workspace, p, 1, z);
      else combine(workspace, p, 1, z, (spare === q ? rz : -alpha * dot(workspace, z, q)) / previous, p);
      yield* applyInSteps(matrix, p, q);
      alpha = rz / dot(workspace, p, q);
      if (!(rz > 0 && alpha > 0 && alpha < Infinity)) return false;
      if (isFirstRun) alphas.push(alpha);
      if (isFirstRun && step > 0) betas.push(rz / previous);
      combine(workspace, x, 1, x, alpha, p);
      const residual = combineAndMeasure(workspace, r, 1, r, -alpha, q) / norm;
      record(residual);
      const left = misfit(residual);
      least = Math.min(least, left);
      // On a singular matrix, the residual climbs again once only its rounding errors are left.
      if (left <= target || (least < 1e-11 && left > 30 * least)) break;
    }
    return true;
  }

  try {
    let residual = residuals[0];
    let stop: Convergence['stop'] | undefined = Number.isFinite(norm) ? undefined : 'indefinite';
    if (direct && preconditioner && residual > tolerance && maxIterations > 0) {
      yield* applyInSteps(preconditioner, b, x);
      residual = yield* trueResidual();
      record(residual);
    } else {
      fill(workspace, x, 0);
      combine(workspace, r, 1, b);
    }
    let left = misfit(residual);
    while (!stop) {
      if (left <= tolerance) stop = 'tolerance';
      else if (residuals.length > maxIterations) stop = 'iterations';
      else {
        // The updated residual drifts from the true one. Start again from the true one for as long as that pays.
        const before = left;
        const isDefinite = yield* descend(Math.max(Math.min(tolerance, before / 10), Number.EPSILON / 4));
        residual = yield* trueResidual();
        residuals[residuals.length - 1] = residual;
        left = misfit(residual);
        if (left <= tolerance) continue;
        if (!isDefinite) stop = 'indefinite';
        else if (!(left < before / 2) && residuals.length <= maxIterations) stop = 'rounding';
      }
    }
    if (scale !== 1) for (const scaled of [x, b]) combine(workspace, scaled, 1 / scale, scaled);
    return {
      converged: stop === 'tolerance',
      stop,
      iterations: residuals.length - 1,
      relativeResidual: residual,
      reached: left,
      residuals,
      conditionEstimate: conditionEstimate(alphas, betas),
    };
  } finally {
    workspace.release();
  }
}
