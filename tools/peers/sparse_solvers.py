"""Times SciPy's sparse direct solver or its Jacobi CG on an exported system, and compares the solution with ours.

The folder holds raw arrays: the lower triangle by rows (starts, columns, values), the load, and our solution's
coefficients, an array of the given shape whose outer layer is fixed to zero.
"""
import inspect
from pathlib import Path

import numpy as np
from protocol import answer, best_time, difference
from scipy import sparse
from scipy.sparse import linalg


def direct(matrix, load):
    # SuperLU's settings for a symmetric positive definite matrix. The transpose is the same matrix, stored by columns.
    factors = linalg.splu(matrix.T, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return factors.solve(load)


def jacobi(matrix, load):
    tolerance = "rtol" if "rtol" in inspect.signature(linalg.cg).parameters else "tol"
    return linalg.cg(matrix, load, M=sparse.diags(1 / matrix.diagonal()), atol=0, **{tolerance: 1e-8})[0]


def measure(folder, shape, method):
    def read(name, kind=np.float64):
        return np.fromfile(Path(folder, name), kind)

    lower = sparse.csr_matrix((read("values"), read("columns", np.int32), read("starts", np.int32)))
    matrix, load = (lower + sparse.tril(lower, -1).T).tocsr(), read("load")
    ours = read("coefficients").reshape(shape)[(slice(1, -1),) * len(shape)].ravel()
    solve = {"direct": direct, "jacobi": jacobi}[method]
    seconds, solution = best_time(lambda: solve(matrix, load))
    return {"seconds": seconds, "difference": difference(ours, solution)}


answer(measure)
