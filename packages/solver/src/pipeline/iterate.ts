import {
  applyInSteps,
  type Convergence,
  conjugateGradients,
  inSteps,
  type ResidentOperator,
  vectorsNeeded,
  zeros,
} from '@iffd/linalg/internal';
import type { Work, Workspace } from '@iffd/runtime';
import { ProblemError } from '../errors.ts';
import type { Report } from './progress.ts';
import type { SetUp } from './set-up.ts';

export interface Iterated extends Convergence {
  warnings: string[];
  seconds: { operator: number; preconditioner: number; solve: number };
}

export const now = (): number => performance.now() / 1000;

function advice({ problem }: SetUp, { stop, iterations, relativeResidual }: Convergence, reached: number): string[] {
  const { tolerance, preconditioner } = problem.solver;
  const weighted =
    reached > relativeResidual ? ` With its rows scaled alike, it meets only ${reached.toExponential(2)}.` : '';
  const state = `Not converged: the relative residual is ${relativeResidual.toExponential(2)} after ${iterations} iterations, and the tolerance is ${tolerance}.${weighted}`;
  if (stop === 'tolerance') return [];
  if (stop === 'iterations')
    return [
      `${state} Raise solver.maxIterations${preconditioner === 'auto' ? '' : ', or use the preconditioner "auto"'}.`,
    ];
  // A breakdown at the level of rounding says nothing about the matrix.
  if (stop === 'indefinite' && !(reached < 1e-9)) {
    const hasReaction = problem.reaction.some(
      ({ expression }) => expression.kind !== 'constant' || expression.value < 0,
    );
    throw new ProblemError(
      `${problem.placeOf(hasReaction ? 'reaction' : 'boundary')}: the matrix is not positive definite. A reaction or a Robin coefficient is too negative, or the coefficients are too large or too small for floating-point numbers.`,
    );
  }
  return [
    `${state} Rounding allows no less for this problem: set solver.tolerance to 1e${Math.ceil(Math.log10(2 * reached))} or more.`,
  ];
}

/** Runs PCG into `solution`, and times its parts. */
export function* iterate(
  workspace: Workspace,
  setUp: SetUp,
  load: Float64Array,
  solution: Float64Array,
  report: Report,
): Work<Iterated> {
  const { tolerance, maxIterations } = setUp.problem.solver;
  const { flexible, direct } = setUp.preconditioner ?? {};
  const seconds = { operator: 0, preconditioner: 0, solve: 0 };

  function timed(operator: ResidentOperator, part: keyof typeof seconds): ResidentOperator {
    function* steps(x: Float64Array, y: Float64Array): Work<void> {
      const start = now();
      yield* applyInSteps(operator, x, y);
      seconds[part] += now() - start;
    }
    return inSteps(operator.size, steps);
  }

  let fraction = 0;
  function onIteration(iteration: number, relativeResidual: number): void {
    fraction = Math.min(
      1,
      Math.max(fraction, Math.log(relativeResidual) / Math.log(tolerance), iteration / maxIterations),
    );
    report({ stage: 'iterate', fraction, iteration, relativeResidual });
  }

  // Having the system map CG's vectors is part of the set-up. CG then gets the same memory.
  workspace.free(yield* zeros(workspace, vectorsNeeded({ flexible, direct }) * (load.length + 32)));
  report({ stage: 'iterate', fraction, iteration: 0, relativeResidual: 1 });
  const start = now();
  const preconditioner = setUp.preconditioner && timed(setUp.preconditioner, 'preconditioner');
  const iteration = {
    preconditioner,
    tolerance,
    maxIterations,
    flexible,
    direct,
    rowWeights: setUp.rowWeights,
    onIteration,
  };
  const { reached, ...convergence } = yield* conjugateGradients(
    workspace,
    timed(setUp.matrix, 'operator'),
    load,
    solution,
    iteration,
  );
  seconds.solve = now() - start;
  return { ...convergence, seconds, warnings: advice(setUp, convergence, reached) };
}
