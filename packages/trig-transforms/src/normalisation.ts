import type { Request } from './options.ts';
import type { TrigMatrix } from './trig-map.ts';

/** The entries that lie on a point of symmetry, and so count once in a period where the others count twice. */
function ends({ kind, type, length }: TrigMatrix): { inputs: number[]; outputs: number[] } {
  const single = [kind === 'dct' ? 0 : length - 1];
  if (type === 2) return { inputs: [], outputs: single };
  if (type === 3) return { inputs: single, outputs: [] };
  const both = type === 1 && kind === 'dct' ? [0, length - 1] : [];
  return { inputs: both, outputs: both };
}

/** SciPy's transform or its inverse, as a plain matrix between weights. */
export function scipyMatrix({ kind, type, norm, shape, axis }: Request, inverse: boolean): TrigMatrix {
  const length = shape[axis];
  const matrix: TrigMatrix = { kind, type: inverse && type === 2 ? 3 : inverse && type === 3 ? 2 : type, length };
  const period = 2 * (type > 1 ? length : kind === 'dct' ? length - 1 : length + 1);
  const divisor = norm === 'ortho' ? Math.sqrt(period) : (norm === 'backward') === inverse ? period : 1;
  const inputWeights = new Float64Array(length).fill(2 / divisor);
  const outputWeights = new Float64Array(length).fill(1);
  const { inputs, outputs } = ends(matrix);
  for (const j of inputs) inputWeights[j] *= norm === 'ortho' ? Math.SQRT1_2 : 0.5;
  if (norm === 'ortho') for (const k of outputs) outputWeights[k] = Math.SQRT1_2;
  return { ...matrix, inputWeights, outputWeights };
}
