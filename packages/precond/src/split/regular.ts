import { basisSize } from '@iffd/bspline';
import type { Ends } from '../space.ts';
import type { Grid } from './grid.ts';
import type { Modes } from './modes.ts';

/**
 * V_reg holds the regular basis as B-spline coefficients. It is the identity but for a tall block at each end and around
 * extra knots.
 */
export interface RegularBlock {
  row: number;
  column: number;
  /** The block's columns. */
  vectors: Float64Array[];
}

export const rowsEnd = ({ row, vectors }: RegularBlock): number => row + vectors[0].length;
export const columnsEnd = ({ column, vectors }: RegularBlock): number => column + vectors.length;

/** The blocks of the special basis: cardinal splines, reflected oddly at a Dirichlet end and evenly at another. */
export function specialBasis(grid: Grid, dirichlet: Ends, modes: Modes): RegularBlock[] {
  const { degree, knots } = grid.knots;
  const first = Number(dirichlet[0]);
  const size = basisSize(grid.knots) - first - Number(dirichlet[1]);
  const blocks: RegularBlock[] = [];
  // Rows belong to one block as long as their columns overlap.
  let rows: Map<number, number>[] = [];
  let [left, right] = [0, -1];
  const close = (end: number): void => {
    const vectors = Array.from({ length: right + 1 - left }, (_, j) =>
      Float64Array.from(rows, (entries) => entries.get(left + j) ?? 0),
    );
    if (rows.length > 1 || vectors[0]?.[0] !== 1) blocks.push({ row: end - rows.length, column: left, vectors });
    rows = [];
  };
  for (let row = 0; row < size; row++) {
    const i = row + first;
    // Amid integer knots without a repeat, a B-spline is a regular function itself and shares no column.
    if (rows.length === 0 && isUniform(knots, i, degree + 2)) continue;
    const entries = regularRow(grid, dirichlet, modes, i);
    const lowest = Math.min(...entries.keys());
    if (rows.length > 0 && lowest > right) {
      close(row--);
      continue;
    }
    if (rows.length === 0) left = right = lowest;
    right = Math.max(right, ...entries.keys());
    rows.push(entries);
  }
  if (rows.length > 0) close(size);
  return blocks;
}

function isUniform(knots: Float64Array, start: number, count: number): boolean {
  const origin = Math.round(knots[start]);
  for (let q = 0; q < count; q++) if (knots[start + q] !== origin + q) return false;
  return true;
}

/** The coefficient of B-spline i in each regular function that has one. */
function regularRow({ elements, knots: { degree, knots } }: Grid, dirichlet: Ends, modes: Modes, i: number) {
  // The Oslo algorithm: the cardinal splines' blossoms at the B-spline's inner knots.
  const span = Math.floor(knots[i]);
  const blossoms = new Float64Array(degree + 1);
  blossoms[0] = 1;
  for (let q = 1; q <= degree; q++) {
    for (let j = q; j >= 0; j--) {
      const x = knots[i + q] - (span + j - q);
      blossoms[j] = ((j > 0 ? x * blossoms[j - 1] : 0) + (q + 1 - x) * blossoms[j]) / q;
    }
  }
  const entries = new Map<number, number>();
  blossoms.forEach((value, j) => {
    const centre = span + j - (degree - 1) / 2;
    const node = centre < 0 ? -centre : Math.min(centre, 2 * elements - centre);
    const sign = node !== centre && dirichlet[centre < 0 ? 0 : 1] ? -1 : 1;
    const column = node - modes.firstNode;
    if (value !== 0 && column >= 0 && column < modes.count)
      entries.set(column, (entries.get(column) ?? 0) + sign * value);
  });
  return entries;
}

/** An orthonormal basis of a block's rows, by Householder reflections. It starts with a basis of the block's columns. */
export function orthonormalCompletion({ vectors }: RegularBlock): Float64Array[] {
  const size = vectors[0].length;
  const reflect = (normal: Float64Array, x: Float64Array): void => {
    let product = 0;
    for (let i = 0; i < size; i++) product += normal[i] * x[i];
    for (let i = 0; i < size; i++) x[i] -= 2 * product * normal[i];
  };
  const normals: Float64Array[] = [];
  vectors.forEach((vector, j) => {
    const normal = vector.slice();
    for (const earlier of normals) reflect(earlier, normal);
    normal.fill(0, 0, j);
    normal[j] += (normal[j] < 0 ? -1 : 1) * Math.hypot(...normal);
    const length = Math.hypot(...normal);
    normals.push(normal.map((value) => value / length));
  });
  normals.reverse();
  return Array.from({ length: size }, (_, j) => {
    const unit = new Float64Array(size);
    unit[j] = 1;
    for (const normal of normals) reflect(normal, unit);
    return unit;
  });
}

/** Calls `visit` for each row of V_reg, last to first, with its block, or else with the column of its one entry. */
export function forEachRow(
  blocks: RegularBlock[],
  size: number,
  visit: (row: number, place: RegularBlock | number) => void,
): void {
  for (let row = size - 1, index = blocks.length - 1; row >= 0; row--) {
    if (index >= 0 && row < blocks[index].row) index--;
    const block = blocks[index];
    if (block && row < rowsEnd(block)) visit(row, block);
    else visit(row, block ? row - rowsEnd(block) + columnsEnd(block) : row);
  }
}
