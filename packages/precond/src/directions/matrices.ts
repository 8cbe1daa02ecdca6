import type { BandedMatrix } from '@iffd/linalg/internal';

/** Σ weight · matrix, for matrices of one shape. */
export function weightedSum(terms: [weight: number, matrix: BandedMatrix][]): BandedMatrix {
  const values = new Float64Array(terms[0][1].values.length);
  for (const [weight, matrix] of terms) for (let i = 0; i < values.length; i++) values[i] += weight * matrix.values[i];
  return { ...terms[0][1], values };
}

export function diagonalOf({ size, bandwidth, values }: BandedMatrix): Float64Array {
  return new Float64Array(size).map((_, i) => values[i * (bandwidth + 1)]);
}

/** Whether constants have no energy, as far as the rounding of the entries tells. */
export function floats({ bandwidth, values }: BandedMatrix): boolean {
  let energy = 0;
  let magnitude = 0;
  for (let i = 0; i < values.length; i++) {
    const entry = i % (bandwidth + 1) === 0 ? values[i] : 2 * values[i];
    energy += entry;
    magnitude += Math.abs(entry);
  }
  return energy <= 4 * Number.EPSILON * magnitude;
}
