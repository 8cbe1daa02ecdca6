import { evaluateBasis } from './basis.ts';
import { basisSize, type KnotVector } from './knots.ts';
import { gaussQuadrature } from './quadrature.ts';

/** A symmetric band matrix: `values[i * (bandwidth + 1) + d]` is the entry (i, i + d). */
export interface BandedMatrix {
  size: number;
  bandwidth: number;
  values: Float64Array;
}

/** A function of the parameter, or its values at `gaussQuadrature(kv).points`. */
export type Weight = ((x: number) => number) | ArrayLike<number>;

/**
 * The matrix of ∫ weight · Bᵢ Bⱼ, by `degree + 1` Gauss points per element. The default weight is 1.
 *
 * @example
 * massMatrix(uniformKnots(3, 16), (x) => 1 + x);
 */
export function massMatrix(kv: KnotVector, weight?: Weight): BandedMatrix {
  return gramMatrix(kv, 0, weight);
}

/**
 * The matrix of ∫ weight · B′ᵢ B′ⱼ, by `degree + 1` Gauss points per element. The default weight is 1.
 *
 * @example
 * stiffnessMatrix(uniformKnots(1, 2)).values; // 2, -2, 4, -2, 2, 0
 */
export function stiffnessMatrix(kv: KnotVector, weight?: Weight): BandedMatrix {
  return gramMatrix(kv, 1, weight);
}

function gramMatrix(kv: KnotVector, order: number, weight: Weight = () => 1): BandedMatrix {
  const { points, weights } = gaussQuadrature(kv);
  if (typeof weight !== 'function' && weight?.length !== points.length) {
    const got = weight?.length === undefined ? String(weight) : `${weight.length} values`;
    throw new RangeError(`weight: expected a function or ${points.length} values (one per Gauss point), got ${got}`);
  }
  const { first, values: derivatives } = evaluateBasis(kv, points, order);
  const basis = derivatives[order];
  const width = kv.degree + 1;
  const size = basisSize(kv);
  const values = new Float64Array(size * width);
  for (let point = 0; point < points.length; point++) {
    const factor = typeof weight === 'function' ? weight(points[point]) : weight[point];
    if (!Number.isFinite(factor)) {
      throw new RangeError(`weight: expected a finite number at ${points[point]}, got ${factor}`);
    }
    const at = point * width;
    for (let i = 0; i < width; i++) {
      const scaled = factor * weights[point] * basis[at + i];
      const row = (first[point] + i) * width - i;
      for (let j = i; j < width; j++) values[row + j] += scaled * basis[at + j];
    }
  }
  return { size, bandwidth: kv.degree, values };
}
