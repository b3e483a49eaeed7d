"""Brings the user's arrays and matrices into the layout of the C interface."""

import math
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._library import ArgumentError

Array = NDArray[np.float64]
Shape = tuple[int, ...]


def real_array(name: str, values: ArrayLike) -> Array:
    array = np.asarray(values)
    if array.dtype.kind == "c" or values is None:
        raise ArgumentError(f"{name} is {'None' if values is None else 'complex'}, expected real numbers")
    return np.asarray(array, dtype=np.float64, order="C")


def shaped(name: str, values: ArrayLike, shape: Shape) -> Array:
    """Accepts the shape itself or a flat vector. Any other shape of the same size is probably a transpose."""
    array = real_array(name, values)
    if array.size != math.prod(shape) or (np.squeeze(array).ndim > 1 and len(shape) > 1 and array.shape != shape):
        raise ArgumentError(f"{name} has shape {array.shape}, expected {shape}")
    return array.reshape(shape)


def lone_value(result: Any) -> Any:
    """What a function that should return only f has returned."""
    if isinstance(result, tuple) and len(result) == 2:
        raise ArgumentError("the objective returned a pair, expected a number; for (f, g) pass jac=True")
    return result


def address(array: NDArray[Any] | None) -> Any:
    """The result keeps the array alive."""
    return None if array is None else array.ctypes


def sparse_rows(name: str, matrix: Any, rows: int, columns: int | None = None) -> Any:
    """Any sparse or dense matrix, as compressed rows with sorted and distinct columns."""
    if not scipy.sparse.issparse(matrix):
        matrix = np.atleast_2d(real_array(name, matrix))
    if len(matrix.shape) != 2 or matrix.shape[0] != rows or columns not in (None, matrix.shape[1]):
        raise ArgumentError(f"{name} has shape {matrix.shape}, expected ({rows}, {columns or 'any'})")
    result = scipy.sparse.csr_matrix(matrix)
    if not result.has_canonical_format:
        result = result.copy()
        result.sum_duplicates()
    return result


def index_addresses(matrix: Any) -> tuple[Any, Any]:
    return address(matrix.indptr.astype(np.int64)), address(matrix.indices.astype(np.int64))


def lower_and_upper(bounds: Any, shape: Shape) -> tuple[Any, Any]:
    """Reads scipy.optimize.Bounds, SciPy's sequence of (min, max) pairs, or (lower, upper)."""
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    if not isinstance(bounds, np.ndarray):
        bounds = list(bounds)
    if len(bounds) in (1, math.prod(shape)) and all(np.shape(pair) == (2,) for pair in bounds[:2]):
        return ([-np.inf if low is None else low for low, _ in bounds],
                [np.inf if high is None else high for _, high in bounds])
    if len(bounds) != 2:
        raise ArgumentError(f"bounds has {len(bounds)} entries, expected a (min, max) pair for each of the "
                            f"{math.prod(shape)} unknowns, (lower, upper), or a scipy.optimize.Bounds")
    return bounds[0], bounds[1]


def bound_array(name: str, bound: ArrayLike | None, shape: Shape) -> Array | None:
    if bound is None:
        return None
    array = real_array(name, bound)
    return np.full(shape, array.item()) if array.size == 1 else shaped(name, array, shape)
