// With the chirp c(j) = e^(−πi·j²/size), a DFT is a convolution: Z[k] = c(k) · Σ c(j)·z[j] / c(k − j).
// FFTs of any size from inputs + outputs − 1 on can do that.
import type { Workspace } from '@iffd/runtime';
import { TileTable } from '../tiles.ts';
import { type Complex, root } from './complex.ts';
import type { Dft, Fourier, Layout } from './fourier.ts';
import { fourierOfLine } from './line.ts';
import { fastSize } from './radices.ts';

export const convolutionSize = ({ inputs, outputs }: Dft): number => fastSize(inputs + outputs - 1);

const chirp = (j: number, size: number): Complex => root((j * j) % (2 * size), 2 * size);

/** The FFTs of 1/c, always in double precision. It returns the array that holds them. */
function filterSpectra(workspace: Workspace, fourier: Fourier, dfts: Dft[], sizes: number[]): ArrayLike<number> {
  const filters = fourier.buffer();
  let spectra = filters;
  for (const [part, { size, inputs, outputs }] of dfts.entries()) {
    for (let d = 1 - inputs; d < outputs; d++) {
      const { re, im } = chirp(d, size);
      const at = fourier.inputs[part].place(d < 0 ? d + sizes[part] : d);
      filters[at] = re;
      filters[at + 8] = -im;
    }
  }
  workspace.record(() => {
    spectra = fourier.run(filters);
  })();
  return spectra;
}

/** DFTs of any sizes, from the FFTs that `plan` makes. */
export function bluestein(layout: Layout, dfts: Dft[], plan: (sizes: number[]) => Fourier): Fourier {
  const sizes = dfts.map(convolutionSize);
  const fourier = plan(sizes);
  const imaginary = 64 / layout.precision.BYTES_PER_ELEMENT;
  const table = new TileTable(
    layout,
    2,
    sizes.reduce((all, size) => all + size, 0),
  );
  const temporary = layout.workspace.child();
  const exact = layout.single ? fourier : fourierOfLine(temporary, sizes);
  const spectra = filterSpectra(temporary, exact, dfts, sizes);
  for (const [part, size] of sizes.entries()) {
    for (let k = 0; k < size; k++) {
      const at = exact.outputs[part].place(k);
      const from = fourier.outputs[part].place(k);
      // The FFT of the reversed sequence is the inverse FFT, times the size.
      const to = fourier.inputs[part].place(k === 0 ? 0 : size - k);
      table.add(to, from, spectra[at] / size);
      table.add(to + imaginary, from, spectra[at + 8] / size);
      table.add(to, from + imaginary, -spectra[at + 8] / size);
      table.add(to + imaginary, from + imaginary, spectra[at] / size);
      table.endGroup();
    }
  }
  temporary.release();
  return {
    inputs: dfts.map(({ size }, part) => ({ ...fourier.inputs[part], phase: (j) => chirp(j, size) })),
    outputs: dfts.map(({ size }, part) => ({ ...fourier.outputs[part], phase: (k) => chirp(k, size) })),
    padded: true,
    buffer: fourier.buffer,
    run(buffer) {
      const filtered = fourier.buffer();
      table.run(fourier.run(buffer), filtered);
      return fourier.run(filtered);
    },
  };
}
