"""SciPy's `hess`, which returns a whole matrix whose pattern may change from call to call."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator

from ._arrays import Array, real_array, sparse_rows
from ._problem import Problem

_MOST_WIDENINGS = 4
_ALWAYS_DENSE = 30


class PatternGrew(Exception):
    """The matrix has an entry outside the declared pattern. Attach to a new Problem, and solve again."""


def _keys(matrix: Any) -> NDArray[np.int64]:
    """row * n + column for each stored entry, which is sorted."""
    n = matrix.shape[0]
    keys: NDArray[np.int64] = np.repeat(np.arange(n, dtype=np.int64) * n, np.diff(matrix.indptr)) + matrix.indices
    return keys


class MatrixHessian:
    """Gives a Problem the entries of hess(x), on the union of the patterns that were seen. If that keeps growing,
    or the matrix is a LinearOperator, it gives products."""

    def __init__(self, hess: Callable[[Array], Any]):
        self._hess = hess
        self._patterns: dict[int, Any] = {}  # by the size of the level
        self._widenings = 0
        self._latest: tuple[Array, Any] | None = None

    def attach(self, problem: Problem, x: Array, levels: int) -> None:
        if self._widenings > _MOST_WIDENINGS or isinstance(self._matrix(x), LinearOperator):
            problem.set_hessian_vector(self.product)
            return
        for level in range(levels):
            point = x if level == 0 else np.full(problem.level_shape(level), x.mean())
            self._widen(np.ones((point.size,) * 2) if point.size <= _ALWAYS_DENSE else self._matrix(point))
            problem.set_sparsity(self._patterns[point.size], level)
        problem.set_hessian(self._values)

    def product(self, x: Array, v: Array) -> Array:
        return np.asarray(self._matrix(x) @ v.ravel())

    def _matrix(self, x: Array) -> Any:
        if self._latest is None or not np.array_equal(self._latest[0], x):
            matrix = self._hess(x)
            if not isinstance(matrix, LinearOperator):
                matrix = sparse_rows("the Hessian", matrix, x.size, x.size)
            self._latest = x.copy(), matrix
        return self._latest[1]

    def _widen(self, matrix: Any) -> None:
        n, matrix = matrix.shape[0], scipy.sparse.csr_matrix(matrix)
        ones = scipy.sparse.csr_matrix((np.ones(matrix.nnz), matrix.indices, matrix.indptr), shape=(n, n))
        union = ones + ones.T + self._patterns.get(n, scipy.sparse.identity(n))
        self._patterns[n] = sparse_rows("pattern", union, n)

    def _values(self, x: Array) -> Array:
        matrix, pattern = self._matrix(x), self._patterns[x.size]
        data = real_array("the Hessian", matrix.data)
        if np.array_equal(matrix.indptr, pattern.indptr) and np.array_equal(matrix.indices, pattern.indices):
            return data
        known, given = _keys(pattern), _keys(matrix)
        places = np.searchsorted(known, given)  # in range, since the last diagonal entry is known
        if np.any(known[places] != given):
            self._widen(matrix)
            self._widenings += 1
            raise PatternGrew
        values = np.zeros(len(known))
        values[places] = data
        return values
