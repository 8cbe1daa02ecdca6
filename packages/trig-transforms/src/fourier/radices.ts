/** The radices of the stages of an FFT. Those that gain most from needing no twiddles come first. */
export function radicesOf(size: number): number[] {
  const radices: number[] = [];
  let rest = size;
  let fours = 0;
  for (; rest % 4 === 0; rest /= 4) fours++;
  for (let prime = 2; prime * prime <= rest; prime++) for (; rest % prime === 0; rest /= prime) radices.unshift(prime);
  if (rest > 1) radices.unshift(rest);
  return radices.concat(Array(fours).fill(4));
}

/** Nanoseconds for one complex double in one stage. */
const RADIX_COSTS: Record<number, number> = { 2: 0.3, 3: 0.42, 4: 0.41, 5: 0.7 };

/** Nanoseconds for one FFT in one lane of doubles. */
export function fftCost(size: number): number {
  return size * radicesOf(size).reduce((all, radix) => all + (RADIX_COSTS[radix] ?? 0.3 + 0.16 * radix), 0);
}

/** The size from `least` on whose FFT costs least. */
export function fastSize(least: number): number {
  let best = 2 ** Math.ceil(Math.log2(least));
  for (let fives = 1; fives < 2 * least; fives *= 5) {
    for (let odd = fives; odd < 2 * least; odd *= 3) {
      let size = odd;
      while (size < least) size *= 2;
      if (fftCost(size) < fftCost(best)) best = size;
    }
  }
  return best;
}
