import type { Workspace } from '@iffd/runtime';
import type { Field } from './fields/field.ts';
import { equals, maskOf, varies } from './fields/field.ts';
import { type Form, sampleForm } from './operators/form.ts';
import type { Axis } from './quadrature/grid.ts';

/** scale · Π profiles[k], with a profile's values at the quadrature points, and its geometric mean 1. None is a constant. */
export interface FittedTerm {
  scale: number;
  profiles: (Float64Array | undefined)[];
}

export interface FormFit {
  stiffness: FittedTerm[];
  reaction?: FittedTerm;
  /** The condition number between the form and the fit, on the sample: exactly 1 where they agree. */
  misfit: number;
}

/** The points that lie nearest to the middles of `count` equal parts of the interval. */
function evenlySpaced({ points, weights }: Axis, count: number): number[] {
  const total = weights.reduce((sum, weight) => sum + weight);
  const chosen: number[] = [];
  for (let point = 0, passed = 0; point < points.length; point++) {
    passed += weights[point];
    if (chosen.length < count && passed >= ((chosen.length + 0.5) / count) * total) chosen.push(point);
  }
  return chosen;
}

/** The mean of `values`, an array of this shape, over all axes but one. */
function meansAlong(values: Float64Array, shape: number[], axis: number): Float64Array {
  const means = new Float64Array(shape[axis]);
  const stride = shape.slice(0, axis).reduce((all, count) => all * count, 1);
  for (let at = 0; at < values.length; at++) means[Math.floor(at / stride) % means.length] += values[at];
  return means.map((sum) => (sum * means.length) / values.length);
}

const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;

/** exp(logs), scaled to a geometric mean of 1. */
function profileOf(logs: Float64Array, { weights }: Axis): Float64Array | undefined {
  const centre = mean(logs.map((value, i) => value * weights[i])) / mean(weights);
  return logs.every((value) => Math.abs(value - centre) < 1e-11)
    ? undefined
    : logs.map((value) => Math.exp(value - centre));
}

/** The least and the greatest eigenvalue of a symmetric matrix of order up to 3, from its upper triangle. */
function extremeEigenvalues(m: number[][]): [number, number] {
  const centre = m.reduce((sum, row, a) => sum + row[a], 0) / m.length;
  const [a, b = 0, c = 0] = m.map((row, k) => row[k] - centre);
  const [ab, ac, bc] = [m[0][1] ?? 0, m[0][2] ?? 0, m[1]?.[2] ?? 0];
  const squares = a * a + b * b + c * c + 2 * (ab * ab + ac * ac + bc * bc);
  if (m.length < 3 || squares === 0) return [centre - Math.sqrt(squares / 2), centre + Math.sqrt(squares / 2)];
  const radius = Math.sqrt(squares / 6);
  const determinant = a * (b * c - bc * bc) - ab * (ab * c - bc * ac) + ac * (ab * bc - b * ac);
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)))) / 3;
  return [centre + 2 * radius * Math.cos(angle + (2 * Math.PI) / 3), centre + 2 * radius * Math.cos(angle)];
}

/**
 * Fits each diagonal coefficient of a patch's form by a product of 1D profiles: least squares in the logarithms. The
 * reaction may vanish, so it is fitted by plain means. This only steers the preconditioner, so a sample will do.
 */
export function fitForm(workspace: Workspace, form: Form): FormFit {
  const { domain, stiffness, mass } = form;
  const { grid, axes } = domain;
  const diagonal = stiffness.map((row, a) => row[a]);
  const fields = [...diagonal, mass];
  const mask = maskOf([...stiffness.flat(), mass]);
  const coarse = grid.map((axis, k) => evenlySpaced(axis, varies(mask, k) ? (axes.length === 3 ? 6 : 12) : 1));
  const isMass = (index: number): boolean => index === diagonal.length;
  const positive = (values: Float64Array): Float64Array => values.map((value) => Math.max(value, 0));

  const profiles = axes.map((axis) => {
    if (!varies(mask, axis)) return [];
    const chosen = coarse.with(axis, Array.from(grid[axis].points.keys()));
    const shape = chosen.map(({ length }) => length);
    return sampleForm(workspace, form, chosen, fields).map((values, index) => {
      if (!varies(fields[index].mask, axis)) return undefined;
      if (!isMass(index)) return profileOf(meansAlong(values.map(Math.log), shape, axis), grid[axis]);
      const means = meansAlong(positive(values), shape, axis);
      const floor = 1e-6 * mean(means) || 1;
      return profileOf(
        means.map((value) => Math.log(Math.max(value, floor))),
        grid[axis],
      );
    });
  });

  const all: Field[] = [...stiffness.flat(), mass];
  const samples = sampleForm(workspace, form, coarse, all);
  const [n0, n1] = coarse.map(({ length }) => length);
  const fits = fields.map((field, index) => {
    const values = samples[all.indexOf(field)];
    const own = profiles.map((along) => along[index]);
    const shape = values.map((_, at) => {
      const indices = [at % n0, Math.floor(at / n0) % n1, Math.floor(at / (n0 * n1))];
      return own.reduce((product, profile, k) => product * (profile?.[coarse[axes[k]][indices[axes[k]]]] ?? 1), 1);
    });
    const scale = isMass(index)
      ? mean(positive(values)) / mean(shape)
      : Math.exp(mean(values.map((value, at) => Math.log(value / shape[at]))));
    return { term: { scale, profiles: own }, values: shape.map((value) => scale * value) };
  });

  // The reaction's error counts only as far as the lowest eigenvalue of the stiffness does not drown it.
  const lowest = axes.reduce(
    (sum, axis, k) => sum + fits[k].term.scale / (mean(grid[axis].weights) * grid[axis].weights.length) ** 2,
    0,
  );
  const reaction = fits[diagonal.length];
  let [least, greatest] = [Infinity, 0];
  samples[all.length - 1].forEach((value, at) => {
    const roots = diagonal.map((_, a) => Math.sqrt(fits[a].values[at]));
    const [low, high] = extremeEigenvalues(
      roots.map((ra, a) => roots.map((rb, b) => samples[a * roots.length + b][at] / ra / rb)),
    );
    const ratio = equals(mass, 0) ? 1 : (lowest + Math.max(value, -0.9 * lowest)) / (lowest + reaction.values[at]);
    least = Math.min(least, low, ratio);
    greatest = Math.max(greatest, high, ratio);
  });
  const misfit = least > 0 ? greatest / least : 1e12;
  return {
    stiffness: fits.slice(0, -1).map(({ term }) => term),
    reaction: reaction.term.scale > 0 ? reaction.term : undefined,
    misfit: misfit < 1 + 1e-10 ? 1 : misfit,
  };
}
