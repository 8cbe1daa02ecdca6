import { root } from '../fourier/complex.ts';
import { type Put, type Reduction, simpleSide } from './reduction.ts';

/** A transform that goes through the DFT V of n real numbers v. */
export interface RealDft {
  n: number;
  /** Says that v[j] = sign·x[entry]. */
  sample(j: number, put: (entry: number, sign: number) => void): void;
  /** Names the at most two y[entry] = Re(c·V[k]) of a k ≤ n/2. */
  outputs(k: number, put: (entry: number, re: number, im: number) => void): void;
}

/** With z[j] = v[2j] + i·v[2j+1] and t = e^(−2πi·k/n), V[k] = (1 − it)/2 · Z[k] + (1 + it)/2 · conj Z[−k]. */
function evenLength({ n, sample, outputs }: RealDft): Reduction {
  const size = n / 2;
  const untangle = (k: number, put: Put): void => {
    const t = root(k, n);
    outputs(k, (entry, re, im) => {
      const turnedRe = -re * t.im - im * t.re;
      const turnedIm = re * t.re - im * t.im;
      put(entry, k % size, (re - turnedRe) / 2, (im - turnedIm) / 2);
      put(entry, (size - k) % size, (re + turnedRe) / 2, -(im + turnedIm) / 2);
    });
  };
  return {
    size,
    input: simpleSide(size, (j, put) => {
      sample(2 * j, (entry, sign) => put(entry, j, sign, 0));
      sample(2 * j + 1, (entry, sign) => put(entry, j, 0, sign));
    }),
    output: {
      indices: size,
      groups: (size >> 1) + 1,
      paired: true,
      visit(k, put) {
        untangle(k, put);
        if (2 * k < size) untangle(size - k, put);
      },
    },
  };
}

function oddLength({ n, sample, outputs }: RealDft): Reduction {
  return {
    size: n,
    input: simpleSide(n, (j, put) => sample(j, (entry, sign) => put(entry, j, sign, 0))),
    output: simpleSide((n + 1) / 2, (k, put) => outputs(k, (entry, re, im) => put(entry, k, re, im))),
  };
}

/** Cosine sums of v[j] + v[−j] and sine sums of v[j] − v[−j] make V[−k]. */
function primeLength({ n, sample, outputs }: RealDft, residues: Int32Array): Reduction {
  return {
    size: n,
    sums: { residues, waves: ['cos', 'sin'] },
    input: simpleSide(residues.length, (a, put) => {
      sample(residues[a], (entry, sign) => put(entry, a, sign, sign));
      if (residues[a] > 0) sample(n - residues[a], (entry, sign) => put(entry, a, sign, -sign));
    }),
    output: simpleSide(residues.length, (b, put) => {
      const k = residues[b];
      outputs(Math.min(k, n - k), (entry, re, im) => put(entry, b, re, 2 * k < n ? -im : im));
    }),
  };
}

/** Given the residues of a prime length, it uses Rader's sums. */
export function reduceRealDft(dft: RealDft, residues?: Int32Array): Reduction {
  if (residues) return primeLength(dft, residues);
  return dft.n % 2 === 0 ? evenLength(dft) : oddLength(dft);
}
