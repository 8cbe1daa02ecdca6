// Every transform here is Re(Bᵀ·F·A): a complex DFT F between two sparse complex matrices, its sides.
// F is symmetric, so swapping the sides transposes the transform.
import type { WaveSums } from '../fourier/fourier.ts';

/** One entry of a side. Going in, z[index] += c·x[entry]. Coming out, y[entry] += Re(c·Z[index]). */
export type Put = (entry: number, index: number, re: number, im: number) => void;

/** A side falls into groups that share no entry and no index. */
export interface Side {
  /** It uses every index below this one. */
  indices: number;
  groups: number;
  /** Whether a group has up to two indices and four entries, rather than one and two. */
  paired: boolean;
  visit(group: number, put: Put): void;
}

/** A side with one group for each index. */
export const simpleSide = (indices: number, visit: Side['visit']): Side => ({
  indices,
  groups: indices,
  paired: false,
  visit,
});

export interface Reduction {
  /** Of the DFT. */
  size: number;
  /** Stands in for the DFT. */
  sums?: WaveSums;
  input: Side;
  output: Side;
}

export const transposed = (it: Reduction): Reduction => ({ ...it, input: it.output, output: it.input });

/** The side with its entries renumbered, and with every odd one negated if `alternate` is set. */
export function renumbered(side: Side, first: number, step: number, alternate = false): Side {
  return {
    ...side,
    visit: (group, put) =>
      side.visit(group, (entry, index, re, im) => {
        const sign = alternate && entry & 1 ? -1 : 1;
        put(first + step * entry, index, sign * re, sign * im);
      }),
  };
}
