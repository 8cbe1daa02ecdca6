import type { Workspace } from '@iffd/runtime';
import { residentSparse, type SparseMatrix, sparseBlock, sparseFromRows } from '../sparse-matrix.ts';
import { type Contraction, contract } from './contract.ts';

const STRIP = 32;
const TASKS = 48;

/** Puts one value per direction on the three axes: a line uses axis 0, and a plane axes 0 and 2. */
export function onAxes<T, Missing>(values: readonly T[], missing: Missing): [T | Missing, T | Missing, T | Missing] {
  const [first = missing, second = missing, third = missing] = values;
  return values.length === 3 ? [first, second, third] : [first, missing, second];
}

function memoised(make: (matrix: SparseMatrix) => SparseMatrix): (matrix: SparseMatrix) => SparseMatrix {
  const made = new Map<SparseMatrix, SparseMatrix>();
  return (matrix) => made.get(matrix) ?? (made.set(matrix, make(matrix)).get(matrix) as SparseMatrix);
}

/** The range of columns that some rows of the matrices reach. */
function reach(matrices: SparseMatrix[], from: number, to: number): [number, number] {
  let [low, high] = [Infinity, 0];
  for (const { starts, columns } of matrices) {
    for (const column of columns.subarray(starts[from], starts[to])) {
      low = Math.min(low, column);
      high = Math.max(high, column + 1);
    }
  }
  return [Math.min(low, high), high];
}

/**
 * y = Σ terms·x, where a term is a Kronecker product given by one matrix per direction (up to three, the fastest
 * first). It needs no vector of its own, and only records steps.
 */
export function residentKronecker(
  workspace: Workspace,
  terms: readonly (readonly SparseMatrix[])[],
): (x: Float64Array, y: Float64Array) => void {
  const one = sparseFromRows(1, 1, (_, put) => put(0, 1));
  const resident = memoised((matrix) => residentSparse(workspace, matrix, Float64Array));
  const axes = terms.map((factors) => onAxes(factors, one));
  const [rows0, rows1, rows2] = axes[0].map(({ rowCount }) => rowCount);
  const [columns0, columns1] = axes[0].map(({ columnCount }) => columnCount);

  // A task is a strip of axis 1 through a run of planes, so that the planes it reads stay in the cache.
  const stripCount = Math.ceil(rows1 / STRIP);
  const strips = Array.from({ length: stripCount }, (_, index) => {
    const [from, to] = [index, index + 1].map((edge) => Math.floor((edge * rows1) / stripCount));
    const columns = reach([...new Set(axes.map((factors) => factors[1]))], from, to);
    const block = memoised((matrix) => resident(sparseBlock(matrix, [from, to], columns)));
    const factors = axes.map(
      ([F0, F1, F2]) => [resident(F0), F1 === one ? undefined : block(F1), resident(F2)] as const,
    );
    return { from, firstColumn: columns[0], factors };
  });
  const entries = rows0 * rows1 * rows2;
  const smallestRun = Math.max(rows1 === 1 ? 16 : 4, Math.ceil((8192 * stripCount) / (rows0 * rows1)));
  const run = smallestRun * Math.ceil((rows2 * stripCount) / TASKS / smallestRun);
  const runCount = entries === 0 ? 0 : Math.ceil(rows2 / run);

  return (x, y) =>
    workspace.share(stripCount * runCount, entries * terms.length, (task) => {
      const { from, firstColumn, factors } = strips[Math.floor(task / runCount)];
      const first = (task % runCount) * run;
      const input = { values: x.subarray(firstColumn * columns0), strides: [columns0, columns0 * columns1] as const };
      const planes = memoised((F) => ({
        ...F,
        rowCount: Math.min(run, rows2 - first),
        starts: F.starts.subarray(first),
      }));
      const contractions = factors.map(([F0, F1, F2]): Contraction => ({ input, factors: [F0, F1, planes(F2)] }));
      const values = y.subarray((first * rows1 + from) * rows0);
      contract(workspace, contractions, { values, strides: [rows0, rows0 * rows1], add: false });
    });
}
