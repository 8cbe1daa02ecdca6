import { type BandedMatrix, bandedEntry } from '../banded-matrix.ts';
import { eliminate, solveFactored } from '../factorisations/banded-cholesky.ts';

const nearestPowerOfTwo = (x: number): number => 2 ** Math.round(Math.log2(x));

/** y = A·x */
export function multiplyBanded({ size, bandwidth, values }: BandedMatrix, x: Float64Array, y: Float64Array): void {
  for (let i = size - 1, row = i * (bandwidth + 1); i >= 0; i--, row -= bandwidth + 1) {
    const value = x[i];
    let sum = values[row] * value;
    for (let d = Math.min(bandwidth, size - 1 - i); d > 0; d--) {
      sum += values[row + d] * x[i + d];
      y[i + d] += values[row + d] * value;
    }
    y[i] = sum;
  }
}

/** factor · S·A·S, in a band of the given width. */
function rescaled(matrix: BandedMatrix, bandwidth: number, scales: Float64Array, factor: number): BandedMatrix {
  const { size } = matrix;
  const values = new Float64Array(size * (bandwidth + 1));
  for (let i = 0; i < size; i++) {
    for (let j = i; j <= i + bandwidth && j < size; j++)
      values[i * bandwidth + j] = bandedEntry(matrix, i, j) * scales[i] * scales[j] * factor;
  }
  return { size, bandwidth, values };
}

/** Positive s with |K[i,j]|² ≲ s[i]·s[j]. For a semi-definite matrix, it is the diagonal. */
function rowSizes({ size, bandwidth, values }: BandedMatrix): Float64Array {
  const sizes = new Float64Array(size).map((_, i) => Math.abs(values[i * (bandwidth + 1)]));
  for (let i = 0; i < size; i++) {
    for (let j = i + 1; j <= i + bandwidth && j < size; j++) {
      const entry = Math.abs(values[i * bandwidth + j]);
      if (entry <= 2 * Math.sqrt(sizes[i]) * Math.sqrt(sizes[j])) continue;
      sizes[i] = Math.max(sizes[i], entry);
      sizes[j] = Math.max(sizes[j], entry);
    }
  }
  const least = sizes.reduce((all, value) => (value > 0 ? Math.min(all, value) : all), Number.MAX_VALUE);
  return sizes.map((value) => value || (least < Number.MAX_VALUE ? least : 1));
}

/**
 * The matrices K − σ·M, scaled without rounding so that the diagonal of M and the largest row of K are near 1.
 * Row i has the size `sizes[i] + |σ|`. Errors are measured against that, which keeps the small eigenvalues of a graded
 * mesh as accurate as the large ones.
 */
export class Pencil {
  readonly size: number;
  readonly stiffness: BandedMatrix;
  readonly mass: BandedMatrix;
  readonly sizes: Float64Array;
  /** What turns the eigenvalues and the entries of the eigenvectors back into those of the original matrices. */
  readonly valueScale: number;
  readonly vectorScales: Float64Array;
  private readonly factors: BandedMatrix;
  private rows: Float64Array | undefined;

  constructor(stiffness: BandedMatrix, mass: BandedMatrix) {
    const { size } = mass;
    const bandwidth = Math.min(size - 1, Math.max(stiffness.bandwidth, mass.bandwidth));
    this.size = size;
    this.vectorScales = new Float64Array(size).map((_, i) => nearestPowerOfTwo(bandedEntry(mass, i, i) ** -0.5));
    const sizes = rowSizes(rescaled(stiffness, bandwidth, this.vectorScales, 1));
    this.valueScale = nearestPowerOfTwo(sizes.reduce((all, value) => Math.max(all, value)));
    this.sizes = sizes.map((value) => value / this.valueScale);
    this.stiffness = rescaled(stiffness, bandwidth, this.vectorScales, 1 / this.valueScale);
    this.mass = rescaled(mass, bandwidth, this.vectorScales, 1);
    this.factors = { size, bandwidth, values: new Float64Array(this.mass.values.length) };
  }

  /** Factorises K − σ·M = L·D·Lᵀ, and returns the number of negative pivots: that of the eigenvalues below σ. */
  factorise(shift: number): number {
    const { size, sizes, factors } = this;
    const { bandwidth, values } = factors;
    const k = this.stiffness.values;
    const m = this.mass.values;
    for (let at = 0; at < values.length; at++) values[at] = k[at] - shift * m[at];
    let below = 0;
    for (let i = 0, at = 0; i < size; i++, at += bandwidth + 1) {
      const noise = Number.EPSILON * (sizes[i] + Math.abs(shift));
      const negative = Number(values[at] < 0);
      below += negative;
      values[at] = (1 - 2 * negative) * Math.max(Math.abs(values[at]), noise);
      eliminate(factors, i);
    }
    return below;
  }

  /** x ← (K − σ·M)⁻¹·x, for the last factorisation. It is fast, but a small pivot costs digits. */
  solve(x: Float64Array): void {
    solveFactored(this.factors, x);
  }

  /** x ← (K − σ·M)⁻¹·x, by elimination with row exchanges on the equilibrated matrix. */
  solveStably(shift: number, x: Float64Array): void {
    const { size, stiffness, mass } = this;
    const { bandwidth } = mass;
    // Row i holds the columns from i − bandwidth to i + 2·bandwidth, with column j at i·step + bandwidth + j.
    const step = 3 * bandwidth;
    this.rows ??= new Float64Array(size * (step + 1));
    const rows = this.rows.fill(0);
    const scales = this.sizes.map((value) => 1 / Math.sqrt(value + Math.abs(shift)));
    for (let i = 0; i < size; i++) {
      x[i] *= scales[i];
      for (let j = i, at = i * (bandwidth + 1); j <= i + bandwidth && j < size; j++, at++) {
        const entry = (stiffness.values[at] - shift * mass.values[at]) * scales[i] * scales[j];
        rows[i * step + bandwidth + j] = rows[j * step + bandwidth + i] = entry;
      }
    }
    for (let k = 0; k < size; k++) {
      const last = Math.min(k + bandwidth, size - 1);
      const pivot = k * step + bandwidth + k;
      let best = 0;
      for (let d = 1; d <= last - k; d++)
        if (Math.abs(rows[pivot + d * step]) > Math.abs(rows[pivot + best * step])) best = d;
      const end = pivot + Math.min(2 * bandwidth, size - 1 - k);
      for (let at = pivot; at <= end; at++) exchange(rows, at, at + best * step);
      exchange(x, k, k + best);
      if (Math.abs(rows[pivot]) < Number.EPSILON) rows[pivot] = Number.EPSILON;
      for (let d = 1; d <= last - k; d++) {
        const factor = rows[pivot + d * step] / rows[pivot];
        for (let at = pivot + 1; at <= end; at++) rows[at + d * step] -= factor * rows[at];
        x[k + d] -= factor * x[k];
      }
    }
    for (let k = size - 1; k >= 0; k--) {
      const pivot = k * step + bandwidth + k;
      let sum = x[k];
      for (let d = Math.min(2 * bandwidth, size - 1 - k); d > 0; d--) sum -= rows[pivot + d] * x[k + d];
      x[k] = sum / rows[pivot];
    }
    for (let i = 0; i < size; i++) x[i] *= scales[i];
  }
}

function exchange(values: Float64Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}
