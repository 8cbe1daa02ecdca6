import { root } from '../fourier/complex.ts';
import type { Put, Reduction } from './reduction.ts';

type Term = (entry: number, re: number, im: number) => void;

/**
 * A transform that goes through the DFT V of n real numbers v. `sample` says v[j] = sign·x[entry], and `outputs` names
 * the at most two y[entry] = Re(c·V[k]) of each k ≤ n/2.
 */
export function throughRealDft(
  n: number,
  sample: (j: number, put: (entry: number, sign: number) => void) => void,
  outputs: (k: number, put: Term) => void,
): Reduction {
  if (n % 2 === 1) {
    const indices = (n + 1) / 2;
    return {
      size: n,
      input: {
        indices: n,
        groups: n,
        paired: false,
        visit: (j, put) => sample(j, (entry, sign) => put(entry, j, sign, 0)),
      },
      output: {
        indices,
        groups: indices,
        paired: false,
        visit: (k, put) => outputs(k, (entry, re, im) => put(entry, k, re, im)),
      },
    };
  }
  // With z[j] = v[2j] + i·v[2j+1] and t = e^(−2πi·k/n), V[k] = (1 − it)/2 · Z[k] + (1 + it)/2 · conj Z[−k].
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
    input: {
      indices: size,
      groups: size,
      paired: false,
      visit(j, put) {
        sample(2 * j, (entry, sign) => put(entry, j, sign, 0));
        sample(2 * j + 1, (entry, sign) => put(entry, j, 0, sign));
      },
    },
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
