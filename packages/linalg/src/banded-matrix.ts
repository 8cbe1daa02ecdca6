/** A symmetric banded matrix, by its upper band: `values[i·(bandwidth + 1) + d] = A[i, i + d]`. */
export interface BandedMatrix {
  readonly size: number;
  readonly bandwidth: number;
  readonly values: Float64Array;
}

/** A[i,j], for any i and j in range. */
export function bandedEntry({ bandwidth, values }: BandedMatrix, i: number, j: number): number {
  const distance = Math.abs(i - j);
  return distance > bandwidth ? 0 : values[Math.min(i, j) * (bandwidth + 1) + distance];
}

/** The rows and columns from `from` up to `to`. */
export function bandedBlock({ bandwidth, values }: BandedMatrix, from: number, to: number): BandedMatrix {
  const size = Math.max(0, to - from);
  const block = values.slice(from * (bandwidth + 1), (from + size) * (bandwidth + 1));
  for (let i = Math.max(0, size - bandwidth); i < size; i++)
    block.fill(0, i * (bandwidth + 1) + size - i, (i + 1) * (bandwidth + 1));
  return { size, bandwidth, values: block };
}
