import { bluestein, bluesteinSize } from './bluestein.ts';
import type { Dft, Fourier, Layout } from './fourier.ts';
import { fourierInLanes } from './lanes.ts';
import { fourierOfLine } from './line.ts';
import { rader, raderSize } from './rader.ts';
import { fftCost } from './radices.ts';

/** Nanoseconds for clearing and filtering one entry of a convolution. */
const FILTER_COST = 1;

const convolutionCost = (size: number): number => 2 * fftCost(size) + FILTER_COST * size;
const directCost = (dfts: Dft[]): number => dfts.reduce((all, { size }) => all + fftCost(size), 0);
const bluesteinCost = (dfts: Dft[]): number => dfts.reduce((all, dft) => all + convolutionCost(bluesteinSize(dft)), 0);

/** Nanoseconds for the DFTs in one lane of doubles. */
export function fourierCost(dfts: Dft[]): number {
  return dfts[0].sums ? convolutionCost(raderSize(dfts[0].size)) : Math.min(directCost(dfts), bluesteinCost(dfts));
}

/** Mixed radices, or a convolution where a large prime factor makes that cheaper. */
export function planFourier(layout: Layout, dfts: Dft[]): Fourier {
  const { workspace, precision, single } = layout;
  const plan = (sizes: number[]): Fourier =>
    single ? fourierOfLine(workspace, sizes) : fourierInLanes(workspace, precision, sizes);
  if (dfts[0].sums) return rader(layout, dfts[0].sums, plan);
  if (bluesteinCost(dfts) < directCost(dfts)) return bluestein(layout, dfts, plan);
  return { ...plan(dfts.map(({ size }) => size)), padded: dfts.some(({ size, inputs }) => inputs < size) };
}
