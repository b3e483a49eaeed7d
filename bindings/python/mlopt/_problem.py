"""The function to minimize, in NumPy's order of axes."""

import ctypes
import math
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (Array, Shape, address, bound_array, index_addresses, lone_value, real_array, shaped,
                      sparse_rows)
from ._callbacks import Lender, c_callback, view
from ._library import ArgumentError, Handle, c_integer, check, lib, read

Side = Literal["fixed", "free", "periodic"]
_SIDES = "fixed", "free", "periodic"


def _store(name: str, values: ArrayLike, destination: int, shape: Shape) -> None:
    np.copyto(view(destination, math.prod(shape), read_only=False), shaped(name, values, shape).ravel())


class Problem:
    """Problem(n) has no grid. Problem((ny, nx)) is a grid, and with fields=k its arrays have shape (ny, nx, k).
    With flat=True they are vectors in that order.

    Callbacks get read-only arrays and return their results. With coarse evaluation the shape of x tells the level.
    Return inf or nan outside the domain of f. None removes a callback."""

    def __init__(self, shape: int | Shape, *, fields: int = 1, flat: bool = False):
        self._callbacks: dict[str, Any] = {}
        self._fields = (c_integer("fields", fields),) if fields != 1 else ()
        if np.ndim(shape) == 0:
            if self._fields:
                raise ArgumentError("fields needs a grid; without one, set the block size")
            self._dims = 0
            created = read(ctypes.c_void_p, lib.mlopt_problem_create, c_integer("n", np.asarray(shape).item(), 64))
        else:
            nodes = np.array([c_integer("shape", length, 64) for length in np.asarray(shape)[::-1]], dtype=np.int64)
            self._dims = len(nodes)
            created = read(ctypes.c_void_p, lib.mlopt_problem_create_grid, self._dims, address(nodes), fields)
        self._handle = Handle(created, lib.mlopt_problem_destroy)
        self._own_levels = 0
        self._flat = flat or not self._dims
        self._shape = (self.level_size(0),) if self._flat else self._grid_shape(0)

    @property
    def shape(self) -> Shape:
        """That of x."""
        return self._shape

    @property
    def size(self) -> int:
        return math.prod(self._shape)

    def level_count(self) -> int:
        return int(read(ctypes.c_int, lib.mlopt_problem_level_count, self._handle))

    def level_size(self, level: int) -> int:
        return int(read(ctypes.c_int64, lib.mlopt_problem_level_size, self._handle, c_integer("level", level)))

    def level_shape(self, level: int) -> Shape:
        """The shape of the arrays that callbacks get on a level."""
        if level == 0:
            return self.shape
        return (self.level_size(level),) if self._flat or self._own_levels else self._grid_shape(level)

    def _grid_shape(self, level: int) -> Shape:
        nodes = np.zeros(self._dims, dtype=np.int64)
        check(lib.mlopt_problem_level_shape(self._handle, c_integer("level", level), address(nodes)))
        return tuple(nodes[::-1].tolist()) + self._fields

    def hessian_size(self, level: int = 0) -> int:
        return int(read(ctypes.c_int64, lib.mlopt_problem_hessian_size, self._handle, c_integer("level", level)))

    def set_boundary(self, axis: int, low: Side, high: Side) -> None:
        if not 0 <= axis < self._dims:
            raise ArgumentError(f"axis {axis} is not one of the grid's {self._dims} axes")
        if low not in _SIDES or high not in _SIDES:
            raise ArgumentError(f"the sides are {low!r} and {high!r}, expected each to be one of {_SIDES}")
        sides = _SIDES.index(low), _SIDES.index(high)
        check(lib.mlopt_problem_set_boundary(self._handle, self._dims - 1 - axis, *sides))

    def add_level(self, prolongation: Any) -> None:
        """Adds a level below the coarsest. The matrix has a row for each unknown of the level above."""
        matrix = sparse_rows("prolongation", prolongation, self.level_size(self._own_levels))
        weights = address(real_array("prolongation", matrix.data))
        check(lib.mlopt_problem_add_level(self._handle, matrix.shape[1], *index_addresses(matrix), weights))
        self._own_levels += 1

    def set_block_size(self, size: int) -> None:
        check(lib.mlopt_problem_set_block_size(self._handle, c_integer("size", size)))

    def set_near_null_space(self, vectors: Any) -> None:
        """A sequence of vectors, each shaped like x."""
        rows = np.array([shaped("a near-null vector", vector, self.shape) for vector in vectors])
        check(lib.mlopt_problem_set_near_null_space(self._handle, len(rows), address(rows)))

    def set_stencil(self, offsets: ArrayLike) -> None:
        """The offsets that the Hessian couples, such as [(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0)].
        An empty list removes the stencil and any patterns."""
        given = np.asarray(offsets)
        if given.ndim == 1 and (self._dims == 1 or given.size == 0):
            given = given.reshape(given.size, self._dims)
        if given.ndim != 2 or given.shape[1] != self._dims or np.any(given != given.astype(np.intc)):
            raise ArgumentError(f"offsets has shape {given.shape}, expected rows of {self._dims} integers")
        reversed_axes = np.ascontiguousarray(given[:, ::-1], dtype=np.intc)
        check(lib.mlopt_problem_set_stencil(self._handle, len(given), address(reversed_axes)))

    def set_sparsity(self, pattern: Any, level: int = 0) -> None:
        """The Hessian's entries are those that the matrix stores, by row and then by column."""
        matrix = sparse_rows("pattern", pattern, self.level_size(level), self.level_size(level))
        check(lib.mlopt_problem_set_sparsity(self._handle, level, *index_addresses(matrix)))

    def set_quadratic(self, hessian: Any, linear: ArrayLike | None = None) -> None:
        """Defines f(x) = linear'x + x'Hx/2."""
        matrix = sparse_rows("hessian", hessian, self.size, self.size)
        values = address(real_array("hessian", matrix.data))
        vector = address(None if linear is None else shaped("linear", linear, self.shape))
        check(lib.mlopt_problem_set_quadratic(self._handle, *index_addresses(matrix), values, vector))

    def set_coarse_evaluation(self, enabled: bool = True) -> None:
        check(lib.mlopt_problem_set_coarse_evaluation(self._handle, bool(enabled)))

    def set_bounds(self, lower: ArrayLike | None = None, upper: ArrayLike | None = None) -> None:
        """Each bound is a number, an array shaped like x, or None."""
        arrays = bound_array("lower", lower, self.shape), bound_array("upper", upper, self.shape)
        check(lib.mlopt_problem_set_bounds(self._handle, *map(address, arrays)))

    def set_objective(self, callback: Callable[[Array], Any] | None) -> None:
        def store(level: int, shape: Shape, result: Any, f: int) -> None:
            _store("the objective", lone_value(result), f, (1,))

        self._install(lib.mlopt_problem_set_objective, callback, store, inputs=1, outputs=1)

    def set_gradient(self, callback: Callable[[Array], ArrayLike] | None) -> None:
        def store(level: int, shape: Shape, result: Any, g: int) -> None:
            _store("the gradient", result, g, shape)

        self._install(lib.mlopt_problem_set_gradient, callback, store, inputs=1, outputs=1)

    def set_objective_gradient(self, callback: Callable[[Array], tuple[Any, ArrayLike]] | None) -> None:
        def store(level: int, shape: Shape, result: Any, f: int, g: int) -> None:
            if not isinstance(result, (tuple, list)) or len(result) != 2:
                raise ArgumentError(f"the function returned a {type(result).__name__}, expected the pair (f, g)")
            _store("the objective", result[0], f, (1,))
            _store("the gradient", result[1], g, shape)

        self._install(lib.mlopt_problem_set_objective_gradient, callback, store, inputs=1, outputs=2)

    def set_hessian_vector(self, callback: Callable[[Array, Array], ArrayLike] | None) -> None:
        def store(level: int, shape: Shape, result: Any, hv: int) -> None:
            _store("the Hessian product", result, hv, shape)

        self._install(lib.mlopt_problem_set_hessian_vector, callback, store, inputs=2, outputs=1)

    def set_hessian(self, callback: Callable[[Array], ArrayLike] | None) -> None:
        """The entries in the order of the pattern, or with a stencil as an array [*node, offset, row, col]."""

        def store(level: int, shape: Shape, result: Any, destination: int) -> None:
            _store("the Hessian's values", result, destination, (self.hessian_size(level),))

        self._install(lib.mlopt_problem_set_hessian, callback, store, inputs=1, outputs=1)

    def _install(self, setter: Any, function: Callable[..., Any] | None, store: Callable[..., None], inputs: int,
                 outputs: int) -> None:
        lender = Lender()

        def evaluate(level: int, n: int, *addresses: int) -> None:
            def use(*arrays: Array) -> None:
                assert function is not None
                store(level, shape, function(*arrays), *addresses[inputs:])

            shape = self.level_shape(level)
            lender.call(use, shape, n, *addresses[:inputs])

        if not (function is None or callable(function)):
            raise TypeError(f"the callback is a {type(function).__name__}, expected a callable or None")
        callback = None if function is None else c_callback("il" + "p" * (inputs + outputs + 1), evaluate)
        check(setter(self._handle, callback, None))
        self._callbacks[setter.__name__] = callback
