"""Times dense fast diagonalization on BLAS, and SciPy's DST there and back, on the unit box.

It solves -div grad u = cos(w[0] x) cos(w[1] y) ..., and gives u at the probes. `dirichlet` marks each direction's ends.

    python3 dense_fd.py '{"elements": 512, "degree": 3, "dirichlet": [[true, true], [true, true]],
                          "frequencies": [3, 4], "probes": [[0.5, 0.5]], "threads": 2}'
"""
from collections import namedtuple
from functools import lru_cache, reduce

import numpy as np
from protocol import answer, best_time
from scipy import fft, interpolate, linalg

Direction = namedtuple("Direction", "basis moments eigenvalues vectors seconds")


@lru_cache(maxsize=None)
def diagonalize(elements, degree, first_fixed, last_fixed):
    knots = np.r_[[0.0] * degree, np.linspace(0, 1, elements + 1), [1.0] * degree]
    nodes, weights = np.polynomial.legendre.leggauss(degree + 1)
    points = ((np.arange(elements)[:, None] + (nodes + 1) / 2) / elements).ravel()
    weights = np.tile(weights / 2 / elements, elements)[:, None]
    count = elements + degree
    basis = interpolate.BSpline(knots, np.eye(count)[:, int(first_fixed) : count - int(last_fixed)], degree)
    values, slopes = basis(points), basis(points, 1)
    mass, stiffness = (table.T @ (weights * table) for table in (values, slopes))
    seconds, (eigenvalues, vectors) = best_time(lambda: linalg.eigh(stiffness, mass, check_finite=False))
    return Direction(basis, lambda f: values.T @ (weights[:, 0] * f(points)), eigenvalues, vectors, seconds)


def measure(elements, degree, dirichlet, frequencies, probes, threads):
    directions = [diagonalize(elements, degree, *ends) for ends in dirichlet]
    scale = 1 / reduce(np.add.outer, [each.eigenvalues for each in directions]).ravel()
    load = reduce(np.kron, [each.moments(lambda x: np.cos(w * x)) for each, w in zip(directions, frequencies)])
    factors = [each.vectors for each in directions] + [each.vectors.T for each in directions]
    buffers = np.empty((2, load.size))

    def apply():
        source = load
        for step, factor in enumerate(factors):
            target, size = buffers[step % 2], len(factor)
            np.matmul(source.reshape(size, -1).T, factor, out=target.reshape(-1, size))  # one GEMM rotates the axes
            if step == len(directions) - 1:
                target *= scale
            source = target
        return source

    def value_at(point, coefficients):
        for each, x in zip(directions, point):
            coefficients = each.basis(x) @ coefficients.reshape(len(each.vectors), -1)
        return coefficients.item()

    grid = np.random.default_rng(0).standard_normal((elements,) * len(directions))
    settings = {"type": 2, "workers": threads, "overwrite_x": True}
    # The DST goes first, because BLAS's threads spin for a while after a product.
    dst_seconds, _ = best_time(lambda: fft.idstn(fft.dstn(grid, **settings), **settings))
    apply_seconds, solution = best_time(apply)
    return {
        "unknowns": load.size,
        "setup": sum(each.seconds for each in directions),
        "apply": apply_seconds,
        "dst": dst_seconds,
        "values": [value_at(point, solution) for point in probes],
    }


answer(measure)
