import { type Ends, spaceSize } from '../space.ts';
import type { Grid } from './grid.ts';
import { type Modes, regularModes, spectrum } from './modes.ts';
import { findOutliers, type Outlier } from './outliers.ts';
import { type RegularBlock, specialBasis } from './regular.ts';

/** Assigns row[target] = Σ weight · row[source]. */
export type RowStep = [target: number, terms: [source: number, weight: number][]];

/** A space on [0, 1], split into the regular space and its L²-complement: Q̃ = [V_reg·C⁻¹·U·diag(normalizers), outliers]. */
export interface Split {
  grid: Grid;
  dirichlet: Ends;
  size: number;
  modes: Modes;
  /** Those of the modes. */
  eigenvalues: Float64Array;
  normalizers: Float64Array;
  blocks: RegularBlock[];
  /** Steps that apply C⁻¹ and C⁻ᵀ in place. The special basis needs none. */
  collocation?: { solve: RowStep[]; solveTransposed: RowStep[] };
  outliers: Outlier[];
}

/** The split in the special basis. */
export function splitSpace(grid: Grid, dirichlet: Ends): Split {
  const { degree } = grid.knots;
  const size = spaceSize({ knots: grid.knots, dirichlet });
  const modes = regularModes(degree, grid.elements, dirichlet);
  const blocks = specialBasis(grid, dirichlet, modes);
  const outliers = findOutliers(grid, dirichlet, size, blocks);
  return { grid, dirichlet, size, modes, ...spectrum(degree, grid.elements, modes), blocks, outliers };
}
