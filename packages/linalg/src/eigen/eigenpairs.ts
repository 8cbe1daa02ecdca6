/** The solutions of K·q = λ·M·q. */
export interface Eigenpairs {
  /** In ascending order. */
  values: Float64Array;
  /** `vectors[j·n + i]` is entry i of vector j. The vectors are orthonormal in the inner product of M. */
  vectors: Float64Array;
}

/** Puts the pairs in ascending order, in place. */
export function sortEigenpairs(pairs: Eigenpairs): Eigenpairs {
  const { values, vectors } = pairs;
  const n = values.length;
  for (let j = 0; j < n; j++) {
    let least = j;
    for (let k = j + 1; k < n; k++) if (values[k] < values[least]) least = k;
    if (least === j) continue;
    [values[j], values[least]] = [values[least], values[j]];
    const displaced = vectors.slice(j * n, (j + 1) * n);
    vectors.copyWithin(j * n, least * n, (least + 1) * n);
    vectors.set(displaced, least * n);
  }
  return pairs;
}
