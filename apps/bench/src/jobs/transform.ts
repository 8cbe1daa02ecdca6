import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dctPlan, dstPlan, type TransformPlan, type TransformType } from '@iffd/trig-transforms';
import FFT from 'fft.js';
import { bestTime, fillWithNoise } from './timing.ts';

/** An orthogonal transform of each of `lines` contiguous lines. */
export interface Transform {
  kind: 'dst' | 'dct';
  type: TransformType;
  length: number;
  lines: number;
}

function planOf({ kind, type, length, lines }: Transform): TransformPlan {
  return (kind === 'dst' ? dstPlan : dctPlan)([lines, length], { type, norm: 'ortho' });
}

/** Times our plan, with its copies in and out, and leaves the input and the output in the folder for SciPy. */
export function transform({ folder, ...request }: Transform & { folder: string }) {
  const plan = planOf(request);
  const [input, output] = [fillWithNoise(new Float64Array(plan.size)), new Float64Array(plan.size)];
  const seconds = bestTime(() => plan.apply(input, output));
  plan.dispose();
  for (const [name, array] of Object.entries({ input, output })) writeFileSync(join(folder, name), array);
  return { seconds };
}

/**
 * The orthogonal type II transform by one real FFT of the same length, a power of two (Makhoul's reordering).
 * The DST is the DCT of the samples with every other sign changed, read backwards.
 */
export function onFftJs({ kind, length: n }: Transform): (x: Float64Array, y: Float64Array) => void {
  const fft = new FFT(n);
  const [line, spectrum] = [new Float64Array(n), new Float64Array(2 * n)];
  const [cosines, sines] = [Math.cos, Math.sin].map((part) =>
    line.map((_, k) => Math.sqrt((k === 0 ? 1 : 2) / n) * part((Math.PI * k) / (2 * n))),
  );
  const sign = kind === 'dst' ? -1 : 1;
  return (x, y) => {
    for (let start = 0; start < x.length; start += n) {
      for (let i = 0; i < n / 2; i++) {
        line[i] = x[start + 2 * i];
        line[n - 1 - i] = sign * x[start + 2 * i + 1];
      }
      fft.realTransform(spectrum, line);
      const first = kind === 'dst' ? start + n - 1 : start;
      y[first] = cosines[0] * spectrum[0];
      for (let k = 1; k <= n / 2; k++) {
        const real = spectrum[2 * k];
        const imaginary = spectrum[2 * k + 1];
        y[first + sign * k] = cosines[k] * real + sines[k] * imaginary;
        y[first + sign * (n - k)] = sines[k] * real - cosines[k] * imaginary;
      }
    }
  };
}

/** Times `onFftJs`, and compares its result with ours. */
export function fftJsTransform(request: Transform) {
  const input = fillWithNoise(new Float64Array(request.length * request.lines));
  const [run, theirs] = [onFftJs(request), new Float64Array(input.length)];
  const seconds = bestTime(() => run(input, theirs));
  const plan = planOf(request);
  const ours = plan.apply(input);
  plan.dispose();
  const squaredError = ours.reduce((sum, value, i) => sum + (value - theirs[i]) ** 2, 0);
  return { seconds, difference: Math.sqrt(squaredError / theirs.reduce((sum, value) => sum + value ** 2, 0)) };
}
