"""The trust-region subproblem, the smallest eigenpair and the derivative check, as functions."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ._arrays import Array, real_array
from ._library import ArgumentError, Status
from ._model import Model, Structure
from ._solver import Options, Outcome, Solver


def _quadratic_solver(hessian: Any, linear: Array, options: Options | None, structure: dict[str, Any]) -> Solver:
    problem = Structure(**structure).new_problem(linear.shape)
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


def _result(solver: Solver, outcome: Outcome, **fields: float) -> OptimizeResult:
    return OptimizeResult(x=outcome.x, success=outcome.status == Status.SUCCESS, status=int(outcome.status),
                          message=outcome.message, statistics=solver.statistics(), **fields)


def trust_region_step(hessian: Any, gradient: ArrayLike, radius: float, options: Options | None = None,
                      **structure: Any) -> OptimizeResult:
    """The global minimizer x of g'x + x'Hx/2 with |x| <= radius, its value `fun`, and its `multiplier`.

    The Hessian is a sparse matrix, an array, a LinearOperator or a function of v. A gradient with two or three axes
    is a grid."""
    solver = _quadratic_solver(hessian, np.atleast_1d(real_array("gradient", gradient)), options, structure)
    outcome = solver.trust_region_step(radius)
    return _result(solver, outcome, fun=solver.statistic("model_value"), multiplier=solver.statistic("multiplier"))


def smallest_eigenpair(hessian: Any, options: Options | None = None, **structure: Any) -> OptimizeResult:
    """The smallest eigenvalue `value` of a symmetric matrix, and a unit eigenvector x, shaped like `grid` if that
    is given. The matrix is as in trust_region_step, and a function of v needs `grid`."""
    given = Structure(**structure)
    if given.grid is not None:
        shape = tuple(np.atleast_1d(given.grid).tolist()) + ((given.fields,) if given.fields != 1 else ())
    elif callable(hessian) and not hasattr(hessian, "shape"):
        raise ArgumentError("the size of a function is unknown: give grid, or a LinearOperator")
    else:
        shape = hessian.shape[:1] if callable(hessian) or scipy.sparse.issparse(hessian) else (len(hessian),)
    solver = _quadratic_solver(hessian, np.zeros(shape), options, structure)
    value, outcome = solver.smallest_eigenpair()
    return _result(solver, outcome, value=value)


def check_derivatives(fun: Callable[..., Any], x: ArrayLike, args: Any = (), jac: Any = True, hess: Any = None,
                      hessp: Callable[..., ArrayLike] | None = None, bounds: Any = None, **structure: Any) -> None:
    """Raises a DerivativeError that names the worst unknown, counted as in x.ravel(). The arguments are those of
    minimize, but by default fun returns (f, g)."""
    for matrix, product in [(hess, None), (None, hessp)] if hess and hessp else [(hess, hessp)]:
        model = Model(fun, x, args, jac, matrix, product, bounds, Structure(**structure))
        Solver(model.new_problem()).check_derivatives(model.x)
