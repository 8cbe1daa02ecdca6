// For a prime n, the numbers g^a with a < h = (n − 1)/2 are all residues but 0, up to their signs. The cosines or sines
// of 2π·g^a·g^b/n depend on a + b alone, so a real DFT is two real convolutions of length h: one complex FFT of about
// n holds both, where Bluestein's would need 1.5·n.
import { TileTable } from '../tiles.ts';
import { root } from './complex.ts';
import { addFilterTerm, convolution, spectraOf } from './convolution.ts';
import type { Fourier, Layout, Ports, WaveSums } from './fourier.ts';
import { fastSize, radicesOf } from './radices.ts';

/** Up to here, one butterfly is faster. */
const LARGEST_DIRECT_PRIME = 23;

export const raderSize = (n: number): number => fastSize(n - 2);

/** g^a modulo n for a < h, and then 0. Nothing, unless n is a prime for which Rader's method pays. */
export function raderResidues(n: number): Int32Array | undefined {
  if (n <= LARGEST_DIRECT_PRIME || radicesOf(n).length > 1) return undefined;
  const half = (n - 1) / 2;
  const residues = new Int32Array(half + 1);
  for (let g = 2, count = 0; count < half; g++) {
    count = 0;
    for (let power = 1; count === 0 || (power !== 1 && power !== n - 1); power = (power * g) % n)
      residues[count++] = power;
  }
  return residues;
}

/** The sums, from the FFTs that `plan` makes. The residue 0 stays out of the convolution, in an FFT of size 1. */
export function rader(layout: Layout, { residues, waves }: WaveSums, plan: (sizes: number[]) => Fourier): Fourier {
  const half = residues.length - 1;
  const n = 2 * half + 1;
  const size = raderSize(n);
  const fourier = plan([size, 1]);
  const [[inputs, zeroInput], [outputs, zeroOutput]] = [fourier.inputs, fourier.outputs];
  const negated = (k: number): number => (k === 0 ? 0 : size - k);
  const table = new TileTable(layout, 4, size + 2);
  const temporary = layout.workspace.child();
  // With a filter f for the real parts and f′ for the imaginary ones, Y[k] = (F + F′)/2 · U[k] + (F − F′)/2 · conj U[−k].
  const spectra = spectraOf(temporary, [size, size], (put) => {
    for (let d = 0; d < 2 * half - 1; d++) {
      const { re, im } = root(residues[d >> 1] * residues[d - (d >> 1)], n);
      const [first, second] = waves.map((wave) => (wave === 'cos' ? re : -im));
      put(0, d, { re: (first + second) / 2, im: 0 });
      put(1, d, { re: (first - second) / 2, im: 0 });
    }
  });
  const imaginary = 64 / layout.precision.BYTES_PER_ELEMENT;
  for (let k = 0; 2 * k <= size; k++) {
    for (const index of k === negated(k) ? [k] : [k, negated(k)]) {
      const to = inputs.place(negated(index));
      addFilterTerm(table, imaginary, to, outputs.place(index), spectra(0, index), 1);
      addFilterTerm(table, imaginary, to, outputs.place(negated(index)), spectra(1, index), -1);
    }
    for (let part = 0; k === 0 && part < 2; part++) {
      const [at, weight] = [part * imaginary, waves[part] === 'cos' ? 1 : 0];
      table.add(inputs.place(0) + at, zeroOutput.place(0) + at, weight);
      table.add(zeroInput.place(0) + at, zeroOutput.place(0) + at, weight);
      table.add(zeroInput.place(0) + at, outputs.place(0) + at, weight);
    }
    table.endGroup();
  }
  temporary.release();
  const ports = (main: (a: number) => number, zero: Ports): Ports[] => [
    { place: (a) => (a < half ? main(a) : zero.place(0)) },
  ];
  return {
    ...convolution(fourier, table),
    inputs: ports((a) => inputs.place(negated(a)), zeroInput),
    outputs: ports(outputs.place, zeroOutput),
  };
}
