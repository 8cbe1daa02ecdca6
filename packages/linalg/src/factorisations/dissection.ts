import type { SparseMatrix } from '../sparse-matrix.ts';

/** A connected part of at most this many unknowns is not cut further. */
const SMALLEST_PART = 8;
const NUMBERED = 2 ** 31 - 1;
const UNSEEN = -1;

/**
 * An order of elimination with little fill, by nested dissection: a level of a breadth-first search cuts the graph in
 * two, and comes after both halves. On a planar grid of n unknowns, the factor has O(n log n) entries.
 */
export function dissectionOrder({ rowCount: size, starts, columns }: SparseMatrix): Int32Array {
  const order = new Int32Array(size);
  const levels = new Int32Array(size).fill(UNSEEN);
  const queue = new Int32Array(size);
  let left = size;
  const number = (node: number): void => {
    levels[node] = NUMBERED;
    order[--left] = node;
  };
  /** Lists the part that holds `root` by levels, and returns its size. */
  const search = (root: number): number => {
    let count = 1;
    queue[0] = root;
    levels[root] = 0;
    for (let head = 0; head < count; head++) {
      const node = queue[head];
      for (let t = starts[node]; t < starts[node + 1]; t++) {
        if (levels[columns[t]] !== UNSEEN) continue;
        levels[columns[t]] = levels[node] + 1;
        queue[count++] = columns[t];
      }
    }
    return count;
  };
  const forget = (count: number): void => {
    for (let i = 0; i < count; i++) if (levels[queue[i]] !== NUMBERED) levels[queue[i]] = UNSEEN;
  };
  const touchesNextLevel = (node: number): boolean => {
    for (let t = starts[node]; t < starts[node + 1]; t++) if (levels[columns[t]] === levels[node] + 1) return true;
    return false;
  };
  /** The cut with the fewest nodes for the pairs that it separates. None, if every node touches the root. */
  const bestCut = (count: number): number[] => {
    let best: number[] = [];
    let bestScore = 0;
    for (let first = 1, end = 1; first < count; first = end) {
      const cut: number[] = [];
      for (; end < count && levels[queue[end]] === levels[queue[first]]; end++)
        if (touchesNextLevel(queue[end])) cut.push(queue[end]);
      const score = cut.length > 0 ? ((end - cut.length) * (count - end)) / cut.length : 0;
      if (score > bestScore) [best, bestScore] = [cut, score];
    }
    return best;
  };

  // A node that touches very many others would put them all in one level.
  const crowded = 16 + 10 * Math.sqrt(size);
  for (let node = 0; node < size; node++) if (starts[node + 1] - starts[node] > crowded) number(node);
  for (let node = 0; node < size; node++) {
    while (levels[node] !== NUMBERED) {
      const count = search(node);
      let cut: number[] = [];
      // The last node of a search lies at an end of the part, from where the levels are many and thin.
      for (let round = 0; round < 2 && count > SMALLEST_PART; round++) {
        forget(count);
        search(queue[count - 1]);
      }
      if (count > SMALLEST_PART) cut = bestCut(count);
      for (const member of cut.length > 0 ? cut : queue.subarray(0, count)) number(member);
      forget(count);
    }
  }
  return order;
}
