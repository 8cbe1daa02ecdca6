import { breakpoints } from '@iffd/bspline';
import type { Precision } from '@iffd/linalg/internal';
import { volume } from '../diagonalization.ts';
import type { Kind } from '../preconditioner.ts';
import { sameSpace, sameValues, spaceSize } from '../space.ts';
import type { Grid } from '../split/grid.ts';
import { regularModes } from '../split/modes.ts';
import * as costs from './costs.ts';
import { lowestEigenvalue, lowestStiffness, massProfile, termsOf, type UnitFit } from './fit.ts';

export interface Goal {
  /** The relative residual that the solve must reach. */
  tolerance: number;
  /** Nanoseconds per unknown, on one thread, of one product with the true operator. */
  operatorCost: number;
}

export interface Choice {
  kinds: Kind[];
  precision: Precision;
  /** The outliers' couplings are solved for, and not dropped. */
  box: boolean;
  /** Nothing of the true operator is lost. */
  exact: boolean;
  /** The estimated time of set-up and solve. */
  cost: number;
}

/** One way to treat one direction. */
interface Option {
  kind: Kind;
  /** For each term, the extremes of its true weight over the one that is used. */
  ranges: Range[];
  outliers: number;
  setUp: number;
  /** Per unknown, there and back. */
  application: number;
}

type Range = [low: number, high: number];

/** The condition number that dropping the outliers' couplings costs. */
const SPLIT_CONDITION = 1.3;
/** A count that is low only while the mesh is small enough for dense directions has to win by this much. */
const STEADINESS = { factor: 1.1, time: 5e6 };
/** Float32 costs an iteration at most, up to this estimate of the condition number. */
const SINGLE_PRECISION_LIMIT = 1e10;

function rangeOf(profile: Float64Array | undefined, used: Float64Array | undefined): Range {
  if (profile === used) return [1, 1];
  let [low, high] = [Infinity, 0];
  for (let i = 0; i < (profile ?? used ?? []).length; i++) {
    const ratio = (profile?.[i] ?? 1) / (used?.[i] ?? 1);
    low = Math.min(low, ratio);
    high = Math.max(high, ratio);
  }
  return [low, high];
}

function optionsFor(fit: UnitFit, axis: number, grid: Grid | string): Option[] {
  const space = fit.spaces[axis];
  const [size, { degree }] = [spaceSize(space), space.knots];
  const profiles = termsOf(fit).map((term) => term.profiles[axis]);
  const banded: Option = {
    kind: 'banded',
    ranges: profiles.map(() => [1, 1]),
    outliers: 0,
    setUp: 0,
    application: costs.bandedSolve(degree),
  };
  if (fit.spaces.length === 1) return [banded];
  const mass = massProfile(fit, axis);
  const dense: Option = {
    kind: 'dense',
    ranges: profiles.map((profile, j) => rangeOf(profile, j === axis ? profile : mass)),
    outliers: 0,
    setUp: costs.denseSetUp(size),
    application: 2 * costs.denseTransform(size),
  };
  if (typeof grid === 'string') return [banded, dense];
  const modes = regularModes(degree, grid.elements, space.dirichlet);
  const ranges = profiles.map((profile) => rangeOf(profile, undefined));
  // A Robin term becomes mass, which misses the energy of the functions that are large at that end.
  ranges[axis][1] *= 1 + Math.max(...freeRobin(fit, axis)) / 2;
  if (grid.deviation > 4 * Number.EPSILON * grid.elements) ranges[axis][1] *= 1 + grid.deviation;
  const application = 2 * costs.fourierTransform(degree, modes, size);
  const fourier: Option = {
    kind: 'Fourier',
    ranges,
    outliers: size - modes.count,
    setUp: costs.FOURIER_SET_UP,
    application,
  };
  return [fourier, banded, dense];
}

/** The Robin coefficients of the ends that keep their function. */
export function freeRobin({ spaces, robin }: UnitFit, axis: number): number[] {
  return robin[axis].map((value, end) => (spaces[axis].dirichlet[end] ? 0 : value));
}

/** The condition number between the fit and what these options keep of it, with the reaction counted in by `share`. */
function spreadOf(fit: UnitFit, options: Option[], share: number): number {
  const [lows, highs] = [0, 1].map((end) =>
    termsOf(fit).map((term, j) => {
      const extreme = volume(options.map(({ ranges }) => ranges[j][end]));
      return term === fit.reaction ? 1 + share * (extreme - 1) : extreme;
    }),
  );
  return Math.max(...highs) / Math.min(...lows);
}

/** About the condition number of the matrix, which is large on fine or graded knots, thin patches and high degrees. */
function conditionOf(fit: UnitFit): number {
  const reaction = fit.reaction?.scale ?? 0;
  let [lowest, highest, ofMass] = [reaction, reaction, 1];
  fit.spaces.forEach(({ knots, dirichlet }, k) => {
    const { points } = breakpoints(knots);
    let shortest = 1;
    for (let i = 1; i < points.length; i++) shortest = Math.min(shortest, points[i] - points[i - 1]);
    const { scale, profiles } = fit.stiffness[k];
    const peak = volume(profiles.map((profile) => rangeOf(profile, undefined)[1]));
    highest += scale * peak * (Math.PI / shortest) ** 2;
    lowest += scale * lowestEigenvalue(fit.robin[k].map((value, end) => (dirichlet[end] ? Infinity : value)));
    ofMass *= (Math.PI / 2) ** (2 * knots.degree + 2) / 2;
  });
  return Math.max(highest / (lowest > 0 ? lowest : lowestStiffness(fit)), ofMass);
}

/** Whether an earlier direction has the same set-up. */
function repeats(fit: UnitFit, options: Option[], k: number): boolean {
  const isPlain = (j: number): boolean => termsOf(fit).every(({ profiles }) => !profiles[j]);
  const isAlike = (j: number): boolean => isPlain(j) && isPlain(k) && sameValues(fit.robin[j], fit.robin[k]);
  return options
    .slice(0, k)
    .some(
      ({ kind }, j) =>
        kind === options[k].kind && sameSpace(fit.spaces[j], fit.spaces[k]) && (kind === 'Fourier' || isAlike(j)),
    );
}

/** The cheapest way to the goal: at most one banded direction, and Fourier or dense others. */
export function choose(fit: UnitFit, grids: (Grid | string)[], { tolerance, operatorCost }: Goal): Choice {
  const unknowns = volume(fit.spaces.map(spaceSize));
  const reaction = fit.reaction?.scale ?? 0;
  const reactionShare = reaction / (reaction + lowestStiffness(fit));
  const fitsSingle = conditionOf(fit) < SINGLE_PRECISION_LIMIT;
  // A Robin term takes on the profiles of its direction's stiffness term across the face.
  const bendsRobin = fit.stiffness.some(
    ({ profiles }, k) => freeRobin(fit, k).some(Boolean) && profiles.some((profile, j) => profile && j !== k),
  );

  function assess(options: Option[], box: boolean): Choice {
    const kinds = options.map(({ kind }) => kind);
    const outliers = options.reduce((all, option) => all + option.outliers, 0);
    const left = fit.misfit * (outliers > 0 && !box ? SPLIT_CONDITION : 1);
    const exact = left === 1 && !bendsRobin && spreadOf(fit, options, 1) - 1 < tolerance / 100;
    const iterations = exact
      ? 1
      : Math.max(2, costs.iterationsFor(left * spreadOf(fit, options, reactionShare), tolerance));
    const isSingle = fitsSingle && !box && !exact && kinds.length > 1;
    const passes = costs.PASS * (2 * kinds.length - 1);
    let application = options.reduce((all, option) => all + option.application, passes);
    if (box) application += costs.PASS + costs.schurSteps(outliers);
    if (isSingle) application *= costs.SINGLE_PRECISION_SHARE;
    const banded = fit.spaces[kinds.indexOf('banded')];
    const once = banded ? costs.bandedFactors(banded.knots.degree) : 0;
    const perUnknown = once + iterations * (application + operatorCost + costs.VECTOR_UPDATES);
    const setUp = options.reduce((all, { setUp }, k) => all + (repeats(fit, options, k) ? 0 : setUp), 0);
    const cost = setUp + (unknowns * perUnknown) / costs.THREADS;
    const isSteady = kinds.every((kind, k) => kind !== 'dense' || typeof grids[k] === 'string');
    const precision = isSingle ? Float32Array : Float64Array;
    return { kinds, precision, box, exact, cost: isSteady ? cost : STEADINESS.factor * cost + STEADINESS.time };
  }

  const combinations = grids.reduce<Option[][]>(
    (all, grid, k) => optionsFor(fit, k, grid).flatMap((option) => all.map((earlier) => [...earlier, option])),
    [[]],
  );
  const choices = combinations.flatMap((options) => {
    const banded = options.filter(({ kind }) => kind === 'banded').length;
    if (banded > 1) return [];
    const mayBeBox = banded === 0 && options.some(({ outliers }) => outliers > 0);
    return mayBeBox ? [assess(options, false), assess(options, true)] : [assess(options, false)];
  });
  // A box gets a direct solver at every size, also where a few iterations on a tiny mesh would be as quick.
  const isBox = !fit.robin.flat().some(Boolean) && termsOf(fit).every(({ profiles }) => !profiles.some(Boolean));
  const direct = choices.filter(({ exact }) => exact && isBox && grids.every((grid) => typeof grid !== 'string'));
  return (direct.length > 0 ? direct : choices).reduce((best, choice) => (choice.cost < best.cost ? choice : best));
}
