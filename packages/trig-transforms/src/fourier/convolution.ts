// A cyclic convolution is an FFT, a table that filters the spectrum and reverses it, and the same FFT again.
import type { Workspace } from '@iffd/runtime';
import type { TileTable } from '../tiles.ts';
import type { Complex } from './complex.ts';
import type { Fourier } from './fourier.ts';
import { fourierOfLine } from './line.ts';

/** The FFTs of some filters, divided by their sizes, always in double precision. They last as long as the workspace. */
export function spectraOf(
  workspace: Workspace,
  sizes: number[],
  filters: (put: (part: number, index: number, value: Complex) => void) => void,
): (part: number, k: number) => Complex {
  const fourier = fourierOfLine(workspace, sizes);
  let values = fourier.buffer();
  filters((part, index, { re, im }) => {
    const at = fourier.inputs[part].place(index);
    values[at] = re / sizes[part];
    values[at + 8] = im / sizes[part];
  });
  workspace.record(() => {
    values = fourier.run(values);
  })();
  return (part, k) => {
    const at = fourier.outputs[part].place(k);
    return { re: values[at], im: values[at + 8] };
  };
}

/** to += factor · from, or factor · conj from where the sign is −1. Imaginary parts lie `imaginary` places on. */
export function addFilterTerm(
  table: TileTable,
  imaginary: number,
  to: number,
  from: number,
  { re, im }: Complex,
  sign: 1 | -1,
): void {
  table.add(to, from, re);
  table.add(to + imaginary, from, im);
  table.add(to, from + imaginary, -sign * im);
  table.add(to + imaginary, from + imaginary, sign * re);
}

export function convolution(fourier: Fourier, filter: TileTable): Omit<Fourier, 'inputs' | 'outputs'> {
  return {
    padded: true,
    buffer: fourier.buffer,
    run(buffer) {
      const filtered = fourier.buffer();
      filter.run(fourier.run(buffer), filtered);
      return fourier.run(filtered);
    },
  };
}
