// The standard eigenproblem of a dense symmetric matrix, in O(n³): reflections, and then shifted QR steps.

interface Tridiagonal {
  diagonal: Float64Array;
  /** beside[i] couples i and i + 1. */
  beside: Float64Array;
  /** Its rows are the orthonormal basis in which the matrix is tridiagonal. */
  basis: Float64Array;
}

/** Overwrites row k of `a`, right of the diagonal, with the v of the reflection I − v·vᵀ that clears it. */
function tridiagonalise(a: Float64Array, n: number): Tridiagonal {
  const diagonal = new Float64Array(n);
  const beside = new Float64Array(n);
  const w = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    const v = a.subarray(k * n, (k + 1) * n);
    diagonal[k] = v[k];
    let norm = 0;
    for (let i = k + 1; i < n; i++) norm = Math.hypot(norm, v[i]);
    if (norm === 0) continue;
    beside[k] = v[k + 1] > 0 ? -norm : norm;
    v[k + 1] -= beside[k];
    const length = Math.sqrt(norm) * Math.sqrt(Math.abs(v[k + 1]));
    for (let i = k + 1; i < n; i++) v[i] /= length;
    // A ← A − v·wᵀ − w·vᵀ, with w = A·v − (vᵀAv / 2)·v
    let half = 0;
    for (let i = k + 1; i < n; i++) {
      let sum = 0;
      for (let j = k + 1; j < n; j++) sum += a[i * n + j] * v[j];
      w[i] = sum;
      half += (sum * v[i]) / 2;
    }
    for (let i = k + 1; i < n; i++) w[i] -= half * v[i];
    for (let i = k + 1; i < n; i++) for (let j = k + 1; j < n; j++) a[i * n + j] -= v[i] * w[j] + w[i] * v[j];
  }
  return { diagonal, beside, basis: multiplyReflections(a, n) };
}

function multiplyReflections(reflections: Float64Array, n: number): Float64Array {
  const basis = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    basis[i * n + i] = 1;
    for (let k = i - 1; k >= 0; k--) {
      let sum = 0;
      for (let j = k + 1; j < n; j++) sum += reflections[k * n + j] * basis[i * n + j];
      for (let j = k + 1; j < n; j++) basis[i * n + j] -= sum * reflections[k * n + j];
    }
  }
  return basis;
}

/** One implicit QR step with Wilkinson's shift, on the rows from `first` to `last`. */
function chaseBulge({ diagonal, beside, basis }: Tridiagonal, first: number, last: number): void {
  const n = diagonal.length;
  const tilt = (diagonal[last - 1] - diagonal[last]) / (2 * beside[last - 1]);
  const shift = diagonal[last] - beside[last - 1] / (tilt + (tilt < 0 ? -1 : 1) * Math.hypot(tilt, 1));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const radius = Math.hypot(kept, bulge);
    const cos = radius > 0 ? kept / radius : 1;
    const sin = radius > 0 ? bulge / radius : 0;
    if (k > first) beside[k - 1] = radius;
    const mixed = sin * (diagonal[k + 1] - diagonal[k]) + 2 * cos * beside[k];
    diagonal[k] += sin * mixed;
    diagonal[k + 1] -= sin * mixed;
    beside[k] = cos * mixed - beside[k];
    kept = beside[k];
    if (k + 1 < last) {
      bulge = sin * beside[k + 1];
      beside[k + 1] *= cos;
    }
    for (let at = k * n; at < (k + 1) * n; at++) {
      const upper = basis[at];
      const lower = basis[at + n];
      basis[at] = cos * upper + sin * lower;
      basis[at + n] = cos * lower - sin * upper;
    }
  }
}

/** The eigenvalues in no order, and their vectors as rows. It overwrites `a`. */
export function diagonalise(a: Float64Array, n: number): { values: Float64Array; vectors: Float64Array } {
  const reduced = tridiagonalise(a, n);
  const { diagonal, beside } = reduced;
  const largest = diagonal.reduce((all, value, i) => Math.max(all, Math.abs(value), Math.abs(beside[i])), 0);
  const floor = largest * Number.EPSILON ** 3;
  const coupled = (i: number): boolean =>
    Math.abs(beside[i]) > floor + (Number.EPSILON / 2) * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]));
  for (let last = n - 1, steps = 0; last > 0; ) {
    let first = last;
    while (first > 0 && coupled(first - 1)) first--;
    if (first > 0) beside[first - 1] = 0;
    if (first === last) last--;
    else if (++steps > 100 * n) throw new RangeError('The eigenvalue iteration does not converge.');
    else chaseBulge(reduced, first, last);
  }
  return { values: diagonal, vectors: reduced.basis };
}
