import { bluestein, convolutionSize } from './bluestein.ts';
import type { Dft, Fourier, Layout } from './fourier.ts';
import { fourierInLanes } from './lanes.ts';
import { fourierOfLine } from './line.ts';
import { fftCost } from './radices.ts';

/** Nanoseconds for clearing and filtering one entry of a convolution. */
const FILTER_COST = 1;

function costs(dfts: Dft[]): { direct: number; convolved: number } {
  return {
    direct: dfts.reduce((all, { size }) => all + fftCost(size), 0),
    convolved: dfts.map(convolutionSize).reduce((all, size) => all + 2 * fftCost(size) + FILTER_COST * size, 0),
  };
}

/** Nanoseconds for the DFTs in one lane of doubles. */
export function fourierCost(dfts: Dft[]): number {
  const { direct, convolved } = costs(dfts);
  return Math.min(direct, convolved);
}

/** Mixed radices, or Bluestein's convolution where a large prime factor makes that cheaper. */
export function planFourier(layout: Layout, dfts: Dft[]): Fourier {
  const { workspace, precision, single } = layout;
  const plan = (sizes: number[]): Fourier =>
    single ? fourierOfLine(workspace, sizes) : fourierInLanes(workspace, precision, sizes);
  const { direct, convolved } = costs(dfts);
  if (convolved < direct) return bluestein(layout, dfts, plan);
  return { ...plan(dfts.map(({ size }) => size)), padded: dfts.some(({ size, inputs }) => inputs < size) };
}
