// The eight plain matrices of sines and cosines, each reduced to DFTs.
import { root } from '../fourier/complex.ts';
import { throughRealDft } from './real-dft.ts';
import { type Reduction, renumbered, type Side, transposed } from './reduction.ts';

export type Kind = 'dst' | 'dct';
export type TransformType = 1 | 2 | 3 | 4;

/** With v = (x₀, x₂, x₄, …, x₅, x₃, x₁) and w = e^(−πi·k/2n): y[k] = Re(w·V[k]) and y[n − k] = Re(i·w·V[k]). */
function cosineTwo(n: number): Reduction {
  return throughRealDft(
    n,
    (j, put) => put(2 * j < n ? 2 * j : 2 * (n - j) - 1, 1),
    (k, put) => {
      const { re, im } = root(k, 4 * n);
      put(k, re, im);
      if (k > 0 && 2 * k < n) put(n - k, -im, re);
    },
  );
}

/** Both sides pair the entries 2j and n − 1 − 2j, and turn them by e^(−πi·(8j + 1)/8n). */
function evenCosineFour(n: number): Reduction {
  const size = n / 2;
  const side: Side = {
    indices: size,
    groups: size,
    paired: false,
    visit(j, put) {
      const { re, im } = root(8 * j + 1, 16 * n);
      put(2 * j, j, re, im);
      put(n - 1 - 2 * j, j, -im, re);
    },
  };
  return { size, input: side, output: side };
}

/**
 * The entries are cos(2π·uv/8n), with u = ±(2j + 1) and v = ±(2k + 1) both 1 modulo 4. As n is odd, the angle splits
 * into one modulo n and one modulo 8, and the latter is that of e^(2πi·n/8), with a sign for u and one for v.
 */
function oddCosineFour(n: number): Reduction {
  const lift = (residue: number, put: (entry: number, sign: number) => void): void => {
    let u = (((residue % n) + n) % n) - 2 * n;
    while ((u & 3) !== 1) u += n;
    put((Math.abs(u) - 1) / 2, (u & 7) === 1 ? 1 : -1);
  };
  const { re, im } = root(n, 8);
  return throughRealDft(n, lift, (k, put) => {
    lift(8 * k, (entry, sign) => put(entry, sign * re, sign * im));
    if (k > 0) lift(-8 * k, (entry, sign) => put(entry, sign * re, -sign * im));
  });
}

/** A sine transform of type II or IV is the cosine transform with alternating signs, read backwards. */
function ofKind(kind: Kind, cosine: Reduction, n: number): Reduction {
  if (kind === 'dct') return cosine;
  return { ...cosine, input: renumbered(cosine.input, 0, 1, true), output: renumbered(cosine.output, n - 1, -1) };
}

/**
 * Type I on the points 0 … n, for odd n. The outputs 2k and n − 2k are sums over the same cos or sin(2π·jk/n), so one
 * goes in the real part and one in the imaginary part. Z[k] ± Z[−k] picks the cosines or the sines.
 */
function oddTypeOne(kind: Kind, n: number): Reduction {
  const half = (n + 1) / 2;
  const mirror = kind === 'dct' ? 1 : -1;
  const [re, im] = kind === 'dct' ? [0.5, 0] : [0, 0.5];
  const skipped = (group: number): boolean => kind === 'dst' && group === 0;
  return {
    size: n,
    input: {
      indices: half,
      groups: half,
      paired: false,
      visit(j, put) {
        const sign = j & 1 ? -1 : 1;
        if (skipped(j)) return put(1, 0, 0, 0);
        put(j, j, 1, mirror * sign);
        put(n - j, j, mirror, -sign);
      },
    },
    output: {
      indices: n,
      groups: half,
      paired: true,
      visit(k, put) {
        if (skipped(k)) return;
        put(2 * k, k, re, im);
        put(2 * k, (n - k) % n, mirror * re, mirror * im);
        put(n - 2 * k, k, im, -re);
        put(n - 2 * k, (n - k) % n, mirror * im, -mirror * re);
      },
    },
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
    const { size, input, output } = ofKind(kind, cosineTwo(n / 2), n / 2);
    parts.push({ size, input: renumbered(input, step - skip, 2 * step), output: renumbered(output, n - 2 * skip, -1) });
  }
  const levels = parts.length;
  if (n > skip) {
    const { size, input, output } = oddTypeOne(kind, n);
    parts.push({ size, input: renumbered(input, -skip, step), output: renumbered(output, -skip, 1) });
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
  const cosine = type === 4 ? (length % 2 === 0 ? evenCosineFour : oddCosineFour) : cosineTwo;
  const reduction = ofKind(kind, cosine(length), length);
  return { parts: [type === 3 ? transposed(reduction) : reduction], levels: 0 };
}
