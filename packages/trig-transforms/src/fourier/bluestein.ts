// With the chirp c(j) = e^(−πi·j²/size), a DFT is a convolution: Z[k] = c(k) · Σ c(j)·z[j] / c(k − j).
// FFTs of any size from inputs + outputs − 1 on can do that.
import { TileTable } from '../tiles.ts';
import { type Complex, root } from './complex.ts';
import { addFilterTerm, convolution, spectraOf } from './convolution.ts';
import type { Dft, Fourier, Layout } from './fourier.ts';
import { fastSize } from './radices.ts';

export const bluesteinSize = ({ inputs, outputs }: Dft): number => fastSize(inputs + outputs - 1);

const chirp = (j: number, size: number): Complex => root((j * j) % (2 * size), 2 * size);

/** DFTs of any sizes, from the FFTs that `plan` makes. */
export function bluestein(layout: Layout, dfts: Dft[], plan: (sizes: number[]) => Fourier): Fourier {
  const sizes = dfts.map(bluesteinSize);
  const fourier = plan(sizes);
  const imaginary = 64 / layout.precision.BYTES_PER_ELEMENT;
  const total = sizes.reduce((all, size) => all + size, 0);
  const table = new TileTable(layout, 2, total);
  const temporary = layout.workspace.child();
  const spectra = spectraOf(temporary, sizes, (put) => {
    for (const [part, { size, inputs, outputs }] of dfts.entries()) {
      for (let d = 1 - inputs; d < outputs; d++) {
        const { re, im } = chirp(d, size);
        put(part, d < 0 ? d + sizes[part] : d, { re, im: -im });
      }
    }
  });
  for (const [part, size] of sizes.entries()) {
    for (let k = 0; k < size; k++) {
      const to = fourier.inputs[part].place(k === 0 ? 0 : size - k);
      addFilterTerm(table, imaginary, to, fourier.outputs[part].place(k), spectra(part, k), 1);
      table.endGroup();
    }
  }
  temporary.release();
  return {
    ...convolution(fourier, table),
    inputs: dfts.map(({ size }, part) => ({ ...fourier.inputs[part], phase: (j) => chirp(j, size) })),
    outputs: dfts.map(({ size }, part) => ({ ...fourier.outputs[part], phase: (k) => chirp(k, size) })),
  };
}
