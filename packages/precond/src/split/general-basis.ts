import { evaluateBasis } from '@iffd/bspline';
import { angleOf, symbol } from './modes.ts';
import { forEachRow, orthonormalCompletion, type RegularBlock } from './regular.ts';
import type { RowStep, Split } from './split.ts';

type Row = Map<number, number>;

/**
 * The same split in the form for any local basis ψ of the regular space, here the one with orthonormal coefficients. A
 * mode interpolates its sine at the nodes, which takes a solve with the banded matrix C[i,j] = ψ_j(x_i).
 */
export function inGeneralBasis(split: Split): Split {
  const { grid, modes } = split;
  const blocks = split.blocks.map((block) => ({
    ...block,
    vectors: orthonormalCompletion(block).slice(0, block.vectors.length),
  }));
  const atNodes = symbol(grid.knots.degree);
  const normalizers = split.normalizers.map((value, j) => value * atNodes(angleOf(modes, grid.elements, j)));
  const factors = factorize(collocationMatrix(split, blocks));
  const transposed = factors.map((): Row => new Map());
  for (const [i, row] of factors.entries()) for (const [j, value] of row) transposed[j].set(i, value);
  const collocation = { solve: substitutions(factors, false), solveTransposed: substitutions(transposed, true) };
  return { ...split, blocks, normalizers, collocation };
}

function collocationMatrix({ grid, modes, dirichlet, size }: Split, blocks: RegularBlock[]): Row[] {
  const ofBSpline: [column: number, value: number][][] = [];
  forEachRow(blocks, size, (row, place) => {
    ofBSpline[row + Number(dirichlet[0])] =
      typeof place === 'number' ? [[place, 1]] : place.vectors.map((v, j) => [place.column + j, v[row - place.row]]);
  });
  const nodes = Array.from({ length: modes.count }, (_, i) => modes.firstNode + i);
  const { first, values } = evaluateBasis(grid.knots, nodes);
  const order = grid.knots.degree + 1;
  return nodes.map((_, i) => {
    const row: Row = new Map();
    for (let k = 0; k < order; k++) {
      for (const [j, value] of ofBSpline[first[i] + k] ?? [])
        row.set(j, (row.get(j) ?? 0) + value * values[0][i * order + k]);
    }
    return row;
  });
}

/** C = L·U in place, where L has a unit diagonal. C is a definite matrix times a triangular one, and needs no pivoting. */
function factorize(rows: Row[]): Row[] {
  rows.forEach((row, i) => {
    for (let k = Math.min(...row.keys()); k < i; k++) {
      const factor = (row.get(k) ?? 0) / (rows[k].get(k) as number);
      row.set(k, factor);
      for (const [j, value] of rows[k]) if (j > k) row.set(j, (row.get(j) ?? 0) - factor * value);
    }
  });
  return rows;
}

/** Forward and then backward substitution. The diagonal belongs to the lower factor, or else to the upper one. */
function substitutions(factors: Row[], diagonalIsLower: boolean): RowStep[] {
  const sweep = (lower: boolean): RowStep[] =>
    factors.map((row, i) => {
      const pivot = lower === diagonalIsLower ? (row.get(i) as number) : 1;
      const terms: RowStep[1] = [[i, 1 / pivot]];
      for (const [j, value] of row) if (value !== 0 && (lower ? j < i : j > i)) terms.push([j, -value / pivot]);
      return [i, terms];
    });
  return [...sweep(true), ...sweep(false).reverse()];
}
