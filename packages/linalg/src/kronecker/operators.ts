import type { RuntimeOptions } from '@iffd/runtime';
import { checkBanded, checkFinite, describeValue } from '../arguments.ts';
import type { BandedMatrix } from '../banded-matrix.ts';
import type { LinearOperator } from '../operator.ts';
import { publicOperator } from '../public-operator.ts';
import { type SparseMatrix, sparseFromBanded, sparseFromRows } from '../sparse-matrix.ts';
import { residentKronecker } from './resident.ts';

/** A square matrix: symmetric and banded, or dense by its rows. */
export type KroneckerFactor = BandedMatrix | readonly ArrayLike<number>[];

function asSparse(name: string, factor: KroneckerFactor): SparseMatrix {
  if (!Array.isArray(factor)) {
    checkBanded(name, factor as BandedMatrix);
    return sparseFromBanded(factor as BandedMatrix);
  }
  return sparseFromRows(factor.length, factor.length, (i, put) => {
    if (factor[i]?.length !== factor.length) {
      throw new RangeError(
        `${name}[${i}]: expected a row of ${factor.length} numbers, got ${describeValue(factor[i])}`,
      );
    }
    checkFinite(`${name}[${i}]`, factor[i]);
    for (let j = 0; j < factor.length; j++) put(j, factor[i][j]);
  });
}

/**
 * A sum of Kronecker products, which is never formed. A term lists one factor for each of up to three directions, and
 * the first direction is the fastest: [A, B] is B ⊗ A.
 *
 * @example
 * const laplacian = kroneckerSum([[K, M], [M, K]]);
 * laplacian.apply(x, y);
 */
export function kroneckerSum(
  terms: readonly (readonly KroneckerFactor[])[],
  options?: RuntimeOptions,
): LinearOperator & { dispose(): void } {
  if (!Array.isArray(terms) || terms.length === 0) {
    throw new TypeError(`terms: expected a list of at least one term, got ${describeValue(terms)}`);
  }
  // A matrix that stands in several terms is applied once.
  const converted = new Map<KroneckerFactor, SparseMatrix>();
  const sparse = terms.map((factors: KroneckerFactor[], t) => {
    if (!Array.isArray(factors) || factors.length < 1 || factors.length > 3) {
      throw new RangeError(`terms[${t}]: expected a list of 1 to 3 factors, got ${describeValue(factors)}`);
    }
    return factors.map((factor, k) => {
      if (!converted.has(factor)) converted.set(factor, asSparse(`terms[${t}][${k}]`, factor));
      return converted.get(factor) as SparseMatrix;
    });
  });
  const shapes = sparse.map((factors) => factors.map(({ rowCount }) => rowCount).join(' × '));
  const odd = shapes.findIndex((shape) => shape !== shapes[0]);
  if (odd > 0)
    throw new RangeError(
      `terms[${odd}]: expected factors of sizes ${shapes[0]}, as the first term has, got ${shapes[odd]}`,
    );
  const size = sparse[0].reduce((all, { rowCount }) => all * rowCount, 1);
  return publicOperator(options, (workspace) => ({ size, apply: residentKronecker(workspace, sparse) }));
}

/**
 * One Kronecker product. With a single factor, it is that matrix as an operator.
 *
 * @example
 * const mass = kroneckerProduct([M, M, M]);
 */
export function kroneckerProduct(
  factors: readonly KroneckerFactor[],
  options?: RuntimeOptions,
): LinearOperator & { dispose(): void } {
  return kroneckerSum([factors], options);
}
