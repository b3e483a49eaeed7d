"""Builds a Problem from arguments in SciPy's style."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Shape, bound_array, lone_value, lower_and_upper, real_array
from ._hessian import MatrixHessian
from ._library import ArgumentError
from ._problem import Problem

_MOST_DIFFERENCES = 1000
_DIFFERENCE_RULES = "2-point", "3-point", "cs"  # SciPy's ways of saying that a derivative is not given


@dataclasses.dataclass
class Structure:
    """How the unknowns are arranged. Every function of the package takes these as keywords."""

    grid: Shape | None = None
    fields: int = 1
    boundary: Any = None
    stencil: ArrayLike | None = None
    sparsity: Any = None
    prolongations: Sequence[Any] = ()
    block_size: int | None = None
    near_null_space: Any = None
    coarse_evaluation: bool = False

    @classmethod
    def keywords(cls) -> list[str]:
        return [field.name for field in dataclasses.fields(cls)]

    @classmethod
    def of(cls, given: dict[str, Any]) -> "Structure":
        for name in given:
            if name not in cls.keywords():
                raise TypeError(f"unexpected keyword argument {name!r}; expected an entry of `options`, or one of "
                                + ", ".join(cls.keywords()))
        return cls(**given)

    def new_problem(self, shape: Shape) -> Problem:
        """For arrays of this shape."""
        per_node = (self.fields,) if self.fields != 1 else ()
        if self.grid is not None:
            grid = tuple(np.atleast_1d(self.grid).tolist())
            if shape not in (grid + per_node, (math.prod(grid + per_node),)):
                raise ArgumentError(f"x has shape {shape}, expected {grid + per_node} or a vector of that size")
        elif per_node and (len(shape) < 2 or shape[-1] != self.fields):
            raise ArgumentError(f"x has shape {shape}, expected a grid with a last axis of {self.fields} fields")
        else:
            grid = shape[:len(shape) - len(per_node)] if len(shape) > 1 else ()
        problem = Problem(grid or shape[0], fields=self.fields, flat=len(shape) == 1)

        if self.boundary is not None:
            sides = [self.boundary] * len(grid) if isinstance(self.boundary, str) else self.boundary
            if not grid or len(sides) != len(grid):
                raise ArgumentError(f"boundary needs a grid and an entry for each axis, but the grid is {grid}")
            for axis, side in enumerate(sides):
                problem.set_boundary(axis, *((side, side) if isinstance(side, str) else side))
        for prolongation in self.prolongations:
            problem.add_level(prolongation)
        if self.stencil is not None:
            problem.set_stencil(self.stencil)
        if self.sparsity is not None:
            problem.set_sparsity(self.sparsity)
        if self.block_size is not None:
            problem.set_block_size(self.block_size)
        if self.near_null_space is not None:
            problem.set_near_null_space(self.near_null_space)
        problem.set_coarse_evaluation(self.coarse_evaluation)
        return problem


class Model:
    """The user's functions with their extra arguments bound, the bounds, and the start within them."""

    def __init__(self, fun: Callable[..., Any], x0: ArrayLike, args: Any, jac: Any, hess: Any, hessp: Any,
                 bounds: Any, structure: Structure):
        extra = args if isinstance(args, tuple) else (args,)

        def bound(function: Callable[..., Any]) -> Callable[..., Any]:
            return lambda *arrays: function(*arrays, *extra)

        def counted(function: Callable[..., Any]) -> Callable[..., Any]:
            def call(*arrays: Array) -> Any:
                self.hessian_calls += 1
                return function(*arrays, *extra)

            return call

        if not (callable(jac) or jac is None or isinstance(jac, (bool, np.bool_, str))):
            raise TypeError(f"jac is a {type(jac).__name__}, expected a callable, True or None")
        if not (hess is None or callable(hess) or isinstance(hess, str) or hasattr(hess, "update")):
            raise TypeError(f"hess is a {type(hess).__name__}, expected a callable that returns the matrix")
        for name, rule in ("jac", jac), ("hess", hess):
            if isinstance(rule, str) and rule not in _DIFFERENCE_RULES:
                raise ArgumentError(f"{name} is {rule!r}, expected a callable or one of {_DIFFERENCE_RULES}")
        self._fun = bound(fun)
        self.joint = isinstance(jac, (bool, np.bool_)) and bool(jac)
        self._jac: Callable[..., Any] = self._central_differences
        if callable(jac):
            self._jac = bound(jac)
        self._hessian = MatrixHessian(counted(hess)) if callable(hess) else None
        self._hessp = counted(hessp) if hessp is not None else None
        self._structure = structure
        self.hessian_calls = 0
        self.difference_calls = 0

        self.x = np.atleast_1d(real_array("x0", x0)).copy()
        if not (self.joint or callable(jac)) and self.x.size > _MOST_DIFFERENCES:
            raise ArgumentError(f"jac is needed: each gradient by differences would take {2 * self.x.size} calls")
        lower, upper = (None, None) if bounds is None else lower_and_upper(bounds, self.x.shape)
        self._lower = bound_array("lower", lower, self.x.shape)
        self._upper = bound_array("upper", upper, self.x.shape)

    def new_problem(self, products_only: bool = False) -> Problem:
        """With products_only, `hess` is multiplied by vectors, and declares no pattern."""
        problem = self._structure.new_problem(self.x.shape)
        if self.bounded:
            problem.set_bounds(self._lower, self._upper)
            np.clip(self.x, self._lower, self._upper, out=self.x)
        if self.joint:
            problem.set_objective_gradient(self._fun)
        else:
            problem.set_objective(self._fun)
            problem.set_gradient(self._jac)
        if self._hessian is None:  # as in SciPy, hess wins over hessp
            problem.set_hessian_vector(self._hessp)
        elif products_only:
            problem.set_hessian_vector(self._hessian.product)
        else:
            levels = problem.level_count() if self._structure.coarse_evaluation else 1
            self._hessian.attach(problem, self.x.copy(), levels)
        return problem

    @property
    def bounded(self) -> bool:
        return self._lower is not None or self._upper is not None

    def gradient(self) -> Array:
        gradient = self._fun(self.x.copy())[1] if self.joint else self._jac(self.x.copy())
        return np.array(gradient, dtype=np.float64).reshape(self.x.shape)

    def _central_differences(self, x: Array) -> Array:
        """One-sided where a bound is in the way."""
        step = np.finfo(np.float64).eps ** (1 / 3) * np.maximum(1, np.abs(x))
        below, above = x - step, x + step
        if self.bounded and x.shape == self.x.shape:
            below, above = (np.clip(point, self._lower, self._upper) for point in (below, above))
        gradient = np.zeros(x.shape)
        for index in zip(*np.nonzero(above > below)):
            low, high = x.copy(), x.copy()
            low[index], high[index] = below[index], above[index]
            rise = lone_value(self._fun(high)) - self._fun(low)
            gradient[index] = np.asarray(rise).item() / (high[index] - low[index])
            self.difference_calls += 2
        return gradient
