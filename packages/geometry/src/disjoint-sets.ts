/** Merges the numbers 0 to count − 1 into sets. A set's representative is its least member. */
export function disjointSets(count: number): { join(a: number, b: number): void; find(a: number): number } {
  const parents = new Int32Array(count);
  for (let i = 0; i < count; i++) parents[i] = i;
  const find = (start: number): number => {
    let a = start;
    while (parents[a] !== a) {
      parents[a] = parents[parents[a]];
      a = parents[a];
    }
    return a;
  };
  const join = (a: number, b: number): void => {
    const first = find(a);
    const second = find(b);
    parents[Math.max(first, second)] = Math.min(first, second);
  };
  return { join, find };
}
