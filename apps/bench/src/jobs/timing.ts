/** The shortest run. It repeats for `seconds`, and a slow one up to six times within six times as long. */
export function bestTime(run: () => void, seconds = 0.4): number {
  let [best, spent] = [Infinity, 0];
  for (let runs = 0; spent < seconds || (runs < 6 && spent < 6 * seconds); runs++) {
    const start = performance.now();
    run();
    const time = (performance.now() - start) / 1000;
    best = Math.min(best, time);
    spent += time;
  }
  return best;
}

/** Fills an array with the same noise in every process, uniform on [−1, 1). */
export function fillWithNoise(array: Float64Array): Float64Array {
  for (let i = 0, state = 1; i < array.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    array[i] = state / 2 ** 31;
  }
  return array;
}
