"""The trust-region subproblem, the smallest eigenpair and the derivative check, as functions."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ._arrays import Array, real_array
from ._library import ArgumentError
from ._model import Model, Structure
from ._solver import Options, Solver


def _quadratic_solver(hessian: Any, linear: Array, options: Options | None, structure: Structure) -> Solver:
    problem = structure.new_problem(linear.shape)
    if callable(hessian):
        def product(v: Array) -> Array:
            flat = hasattr(hessian, "matvec")
            return real_array("the Hessian product", hessian(v.ravel() if flat else v)).reshape(v.shape)

        def quadratic(x: Array) -> tuple[float, Array]:
            hx = product(x)
            return float(np.vdot(linear + hx / 2, x)), linear + hx

        problem.set_objective_gradient(quadratic)
        problem.set_hessian_vector(lambda x, v: product(v))
    else:
        problem.set_quadratic(hessian, linear)
    return Solver(problem, options)


def trust_region_step(hessian: Any, gradient: ArrayLike, radius: float, *, options: Options | None = None,
                      **structure: Any) -> OptimizeResult:
    """The global minimizer x of g'x + x'Hx/2 with |x| <= radius, its value `fun`, and its `multiplier`.

    The Hessian is a sparse matrix, an array, a LinearOperator or a function of v. A gradient with two or three axes
    is a grid."""
    linear = np.atleast_1d(real_array("gradient", gradient))
    return _quadratic_solver(hessian, linear, options, Structure.of(structure)).trust_region_step(radius)


def smallest_eigenpair(hessian: Any, *, options: Options | None = None, **structure: Any) -> OptimizeResult:
    """The smallest eigenvalue `value` of a symmetric matrix, and a unit eigenvector x, shaped like `grid` if that
    is given. The matrix is as in trust_region_step, and a function of v needs `grid`."""
    given = Structure.of(structure)
    if given.grid is not None:
        shape = tuple(np.atleast_1d(given.grid).tolist()) + ((given.fields,) if given.fields != 1 else ())
    elif callable(hessian) and not hasattr(hessian, "shape"):
        raise ArgumentError("the size of a function is unknown: give grid, or a LinearOperator")
    else:
        shape = hessian.shape[:1] if callable(hessian) or scipy.sparse.issparse(hessian) else (len(hessian),)
    return _quadratic_solver(hessian, np.zeros(shape), options, given).smallest_eigenpair()


def check_derivatives(fun: Callable[..., Any], x: ArrayLike, args: Any = (), *, jac: Any = True, hess: Any = None,
                      hessp: Callable[..., ArrayLike] | None = None, bounds: Any = None, **structure: Any) -> None:
    """Raises a DerivativeError that names the worst unknown, counted as in x.ravel(). The arguments are those of
    minimize, but by default fun returns (f, g)."""
    for matrix, product in [(hess, None), (None, hessp)] if hess and hessp else [(hess, hessp)]:
        model = Model(fun, x, args, jac, matrix, product, bounds, Structure.of(structure))
        # The pattern of hess may differ from point to point, so the one at x is not a claim to be checked.
        Solver(model.new_problem(products_only=True)).check_derivatives(model.x)
