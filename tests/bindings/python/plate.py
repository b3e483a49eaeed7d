"""A convex energy on a grid that is not square, and its minimizer by Newton's method with SciPy's direct solver."""

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import spsolve

SHAPE = 15, 23
SIZE = 15 * 23


def chain(n):
    return sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n), format="csr")


LAPLACIAN = sparse.kronsum(chain(SHAPE[1]), chain(SHAPE[0]), format="csr")
LOAD = np.linspace(0, 0.3, SIZE)


def energy(u, weight=0.1):
    u = u.ravel()
    return u @ (LAPLACIAN @ u) / 2 + weight * np.exp(u).sum() - LOAD @ u


def gradient(u, weight=0.1):
    return (LAPLACIAN @ u.ravel() - LOAD).reshape(u.shape) + weight * np.exp(u)


def both(u, weight=0.1):
    return energy(u, weight), gradient(u, weight)


def hessian(u, weight=0.1):
    return LAPLACIAN + sparse.diags(weight * np.exp(u.ravel()))


def product(u, v, weight=0.1):
    return (hessian(u, weight) @ v.ravel()).reshape(v.shape)


def assert_solved(result, weight=0.1):
    u = np.zeros(SIZE)
    for _ in range(12):
        u -= spsolve(hessian(u, weight), gradient(u, weight))
    assert result.success, result.message
    np.testing.assert_allclose(result.x.ravel(), u, atol=1e-5)
