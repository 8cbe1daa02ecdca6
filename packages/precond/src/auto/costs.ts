import { trigCost } from '@iffd/trig-transforms/internal';
import type { Modes } from '../split/modes.ts';
import { decayLength } from '../split/outliers.ts';

// Estimates in nanoseconds. Those per unknown are for float64 on one thread, and those of a set-up include compiling it.

/** The choice must not depend on the machine, or results would. It assumes this many threads. */
export const THREADS = 2;
/** Per unknown: moving it into a block and back, and one iteration's vector updates. */
export const PASS = 1;
export const VECTOR_UPDATES = 3;
export const SINGLE_PRECISION_SHARE = 0.55;

const PRODUCT = 0.09;

export function fourierTransform(degree: number, { kind, type, count }: Modes, size: number): number {
  const outlierRows = (size - count) * Math.min(size, decayLength(degree));
  return trigCost(kind, type, count) + (2 * PRODUCT * outlierRows) / size;
}

export const denseTransform = (size: number): number => PRODUCT * size;
export const bandedSolve = (degree: number): number => 0.5 + 0.5 * degree;
export const bandedFactors = (degree: number): number => 0.6 * (degree + 1) + 0.12 * degree ** 2;
/** All steps of the box solver, for the outliers of all directions. */
export const schurSteps = (outliers: number): number => 5 * (0.5 + 0.15 * outliers);

export const FOURIER_SET_UP = 4e6;
export const denseSetUp = (size: number): number => 4e6 + 1000 * size ** 2 + 6 * size ** 3;

/** CG's bound on the iterations. A very large condition number comes from few points, and costs less than that. */
export function iterationsFor(condition: number, tolerance: number): number {
  const root = condition > 25 ? 5 * (condition / 25) ** 0.25 : Math.sqrt(condition);
  return Math.max(1, Math.log(2 / tolerance) / Math.log((root + 1) / (root - 1)));
}
