import type { Space } from '../space.ts';

/**
 * The coefficient scale · Π_k profiles[k](x_k). A profile holds positive values at `gaussQuadrature(knots).points`,
 * with a geometric mean of 1. Where it is undefined, it is constant.
 */
export interface FittedTerm {
  scale: number;
  profiles: (Float64Array | undefined)[];
}

/** A separable approximation of an operator, on the knots' own intervals. */
export interface SeparableFit {
  spaces: Space[];
  /** Term j is the coefficient of ∂u/∂x_j · ∂v/∂x_j. */
  stiffness: FittedTerm[];
  reaction?: FittedTerm;
  /** Per direction and end, the mean coefficient of the face's mass term in parameter space, or 0 for none. */
  robin?: [number, number][];
  /** The condition number left between the true coefficients and the fit. Exactly 1 when the fit is exact. */
  misfit: number;
}
