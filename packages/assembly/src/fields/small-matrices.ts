import { call, type Field, inner, minus, ONE, times } from './field.ts';

/** Up to 3 × 3, by rows. */
export type FieldMatrix = readonly (readonly Field[])[];

/** The cofactor of each entry: row a of the result, times row b of the matrix, is the determinant if a = b, else 0. */
export function cofactors(m: FieldMatrix): Field[][] {
  if (m.length < 2) return m.map(() => [ONE]);
  if (m.length === 2) {
    return [
      [m[1][1], call('negate', m[1][0])],
      [call('negate', m[0][1]), m[0][0]],
    ];
  }
  const entry = (a: number, i: number): Field => m[a % 3][i % 3];
  const minor = (a: number, i: number): Field =>
    minus(times(entry(a + 1, i + 1), entry(a + 2, i + 2)), times(entry(a + 1, i + 2), entry(a + 2, i + 1)));
  return m.map((row, a) => row.map((_, i) => minor(a, i)));
}

export function determinant(m: FieldMatrix): Field {
  return m.length === 0 ? ONE : inner(m[0], cofactors(m)[0]);
}

/** The inner products of the rows. */
export function gram(rows: FieldMatrix): Field[][] {
  return rows.map((_, a) => rows.map((_, b) => inner(rows[Math.min(a, b)], rows[Math.max(a, b)])));
}

/** Σ weights[a] · rows[a] */
export function combination(weights: readonly Field[], rows: FieldMatrix): Field[] {
  return rows[0].map((_, i) =>
    inner(
      weights,
      rows.map((row) => row[i]),
    ),
  );
}
