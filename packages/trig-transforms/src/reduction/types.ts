// The eight plain matrices of sines and cosines, each reduced to DFTs.
import { root } from '../fourier/complex.ts';
import { raderResidues } from '../fourier/rader.ts';
import { type RealDft, reduceRealDft } from './real-dft.ts';
import { type Put, type Reduction, renumbered, simpleSide, transposed } from './reduction.ts';

export type Kind = 'dst' | 'dct';
export type TransformType = 1 | 2 | 3 | 4;

/** With v = (x₀, x₂, x₄, …, x₅, x₃, x₁) and w = e^(−πi·k/2n): y[k] = Re(w·V[k]) and y[n − k] = Re(i·w·V[k]). */
function cosineTwo(n: number): RealDft {
  return {
    n,
    sample: (j, put) => put(2 * j < n ? 2 * j : 2 * (n - j) - 1, 1),
    outputs(k, put) {
      const { re, im } = root(k, 4 * n);
      put(k, re, im);
      if (k > 0 && 2 * k < n) put(n - k, -im, re);
    },
  };
}

/** Both sides pair the entries 2j and n − 1 − 2j, and turn them by e^(−πi·(8j + 1)/8n). */
function evenCosineFour(n: number): Reduction {
  const side = simpleSide(n / 2, (j, put) => {
    const { re, im } = root(8 * j + 1, 16 * n);
    put(2 * j, j, re, im);
    put(n - 1 - 2 * j, j, -im, re);
  });
  return { size: n / 2, input: side, output: side };
}

/**
 * The entries are cos(2π·uv/8n), with u = ±(2j + 1) and v = ±(2k + 1) both 1 modulo 4. As n is odd, the angle splits
 * into one modulo n and one modulo 8, and the latter is that of e^(2πi·n/8), with a sign for u and one for v.
 */
function oddCosineFour(n: number): RealDft {
  const sample: RealDft['sample'] = (residue, put) => {
    let u = (((residue % n) + n) % n) - 2 * n;
    while ((u & 3) !== 1) u += n;
    put((Math.abs(u) - 1) / 2, (u & 7) === 1 ? 1 : -1);
  };
  const { re, im } = root(n, 8);
  return {
    n,
    sample,
    outputs(k, put) {
      sample(8 * k, (entry, sign) => put(entry, sign * re, sign * im));
      if (k > 0) sample(-8 * k, (entry, sign) => put(entry, sign * re, -sign * im));
    },
  };
}

/** A sine transform of type II or IV is the cosine transform with alternating signs, read backwards. */
function ofKind(kind: Kind, cosine: Reduction, n: number): Reduction {
  if (kind === 'dct') return cosine;
  return { ...cosine, input: renumbered(cosine.input, 0, 1, true), output: renumbered(cosine.output, n - 1, -1) };
}

/**
 * Type I on the points 0 … n, for odd n. The outputs 2k and n − 2k are sums over the same cos or sin(2π·jk/n), so one
 * goes in the real part and one in the imaginary part.
 */
function oddTypeOne(kind: Kind, n: number, residues?: Int32Array): Reduction {
  const half = (n + 1) / 2;
  const mirror = kind === 'dct' ? 1 : -1;
  const putInputs = (j: number, index: number, put: Put): void => {
    if (kind === 'dst' && j === 0) return;
    const sign = j & 1 ? -1 : 1;
    put(j, index, 1, mirror * sign);
    put(n - j, index, mirror, -sign);
  };
  const putOutputs = (k: number, index: number, re: number, im: number, put: Put): void => {
    if (kind === 'dst' && k === 0) return;
    const [least, sign] = 2 * k < n ? [k, 1] : [n - k, mirror];
    put(2 * least, index, sign * re, sign * im);
    put(n - 2 * least, index, sign * im, -sign * re);
  };
  if (residues) {
    return {
      size: n,
      sums: { residues, waves: kind === 'dct' ? ['cos', 'cos'] : ['sin', 'sin'] },
      input: simpleSide(half, (a, put) => putInputs(residues[a], a, put)),
      output: simpleSide(half, (b, put) => putOutputs(residues[b], b, 1, 0, put)),
    };
  }
  // The cosine sums are (Z[k] + Z[−k])/2, and the sine sums i·(Z[k] − Z[−k])/2.
  const [re, im] = kind === 'dct' ? [0.5, 0] : [0, 0.5];
  const visit = (k: number, put: Put): void => {
    for (const index of [k, (n - k) % n]) putOutputs(index, index, re, im, put);
  };
  return {
    size: n,
    input: simpleSide(half, (j, put) => putInputs(j, j, put)),
    output: { indices: n, groups: half, paired: true, visit },
  };
}

export interface Decomposition {
  /** They share no input and no output. */
  parts: Reduction[];
  /** How often their outputs have to be unfolded. */
  levels: number;
}

/**
 * For even n, the even points make a type I of n/2, E, and the odd ones a type II, O. With E[k] stored at k and O[k]
 * at n − k, their sums and differences are the outputs.
 */
function typeOne(kind: Kind, length: number): Decomposition {
  const skip = kind === 'dst' ? 1 : 0;
  const parts: Reduction[] = [];
  let n = length - 1 + 2 * skip;
  let step = 1;
  for (; n % 2 === 0; n /= 2, step *= 2) {
    const { size, input, output } = ofKind(kind, reduceRealDft(cosineTwo(n / 2)), n / 2);
    parts.push({ size, input: renumbered(input, step - skip, 2 * step), output: renumbered(output, n - 2 * skip, -1) });
  }
  const levels = parts.length;
  if (n > skip) {
    const odd = oddTypeOne(kind, n, levels === 0 ? raderResidues(n) : undefined);
    parts.push({ ...odd, input: renumbered(odd.input, -skip, step), output: renumbered(odd.output, -skip, 1) });
  }
  return { parts, levels };
}

export function checkLength(kind: Kind, type: TransformType, length: number): void {
  const shortest = kind === 'dct' && type === 1 ? 2 : 1;
  if (!(length >= shortest))
    throw new RangeError(`${kind} of type ${type}: expected a length of at least ${shortest}, got ${length}`);
}

export function decompose(kind: Kind, type: TransformType, length: number): Decomposition {
  if (type === 1) return typeOne(kind, length);
  const cosine =
    type === 4 && length % 2 === 0
      ? evenCosineFour(length)
      : reduceRealDft((type === 4 ? oddCosineFour : cosineTwo)(length), raderResidues(length));
  const reduction = ofKind(kind, cosine, length);
  return { parts: [type === 3 ? transposed(reduction) : reduction], levels: 0 };
}
