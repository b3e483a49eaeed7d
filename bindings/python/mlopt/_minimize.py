"""minimize, with the conventions of scipy.optimize.minimize."""

import inspect
import time
import warnings
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, OptimizeWarning

from ._arrays import Array
from ._hessian import PatternGrew
from ._library import ArgumentError
from ._model import Model, Structure
from ._solver import Options, Solver

_SCIPY_NAMES = {"maxiter": "max_iterations", "maxfev": "max_evaluations", "maxfun": "max_evaluations",
                "disp": "log", "gtol": "gradient_atol", "xtol": "solution_rtol"}


def _monitor(callback: Callable[..., Any]) -> Callable[[int, Array, float, float], bool]:
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except (TypeError, ValueError):  # a built-in without a signature
        wants_result = False

    def monitor(iteration: int, x: Array, f: float, gradient_norm: float) -> bool:
        try:
            if iteration > 0 and wants_result:
                callback(intermediate_result=OptimizeResult(x=x, fun=f, nit=iteration, gradient_norm=gradient_norm))
            elif iteration > 0:
                callback(x)
        except StopIteration:
            return True
        return False

    return monitor


class _Spent:
    """What a minimization has used, over the solves that a growing Hessian pattern splits it into."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.counts = {"nit": 0, "nfev": 0, "njev": 0}
        self.solves = 0

    def add(self, solver: Solver) -> None:
        self.solves += 1
        for field, name in (("nit", "iterations"), ("nfev", "objective_evaluations"),
                            ("njev", "gradient_evaluations")):
            self.counts[field] += int(solver.statistic(name))

    def deduct_from(self, solver: Solver) -> None:
        evaluations = max(self.counts["nfev"], self.counts["njev"])
        for name, used, least in ("max_iterations", self.counts["nit"], 0), ("max_evaluations", evaluations, 1):
            solver.set_option(name, max(least, solver.option(name) - used))
        seconds = solver.option("max_seconds") - (time.monotonic() - self.started)
        solver.set_option("max_seconds", max(1e-9, seconds))


def minimize(fun: Callable[..., Any], x0: ArrayLike, args: Any = (), method: str | None = None, jac: Any = None,
             hess: Any = None, hessp: Callable[..., ArrayLike] | None = None, bounds: Any = None,
             constraints: Any = (), tol: float | None = None, callback: Callable[..., Any] | None = None,
             options: Options | None = None, **structure: Any) -> OptimizeResult:
    """Minimizes fun(x, *args) from x0. An x0 with two or three axes is a grid, and x always has the shape of x0.

    jac: the gradient, or True if fun returns (f, g).
    hess, hessp: optional. A sparse matrix, an array or a LinearOperator; or the product hessp(x, v, *args).
    bounds: scipy.optimize.Bounds, a (min, max) pair for each unknown, or (lower, upper) as numbers or arrays.
    method, tol: the options `method` and `solution_rtol`.
    callback: callback(x) or callback(intermediate_result), after each iteration. StopIteration ends the solve.
    options: those of describe_options(), and SciPy's maxiter, maxfev, maxfun, disp, gtol and xtol.
    structure: grid, fields, boundary, stencil, sparsity, prolongations, block_size, near_null_space and
        coarse_evaluation.

    The result has x, fun, jac, success, status, message, nit, nfev, njev, nhev and statistics. With bounds it also
    has active and multipliers. An option that the method had no use for gives an OptimizeWarning."""
    if constraints:
        raise ArgumentError("mlopt handles bounds, but no other constraints")
    shorthand = {"method": method, "solution_rtol": tol}
    if options is not None and not isinstance(options, str):
        shorthand["gradient_norm"] = "maximum" if options.get("gtol") else None
        options = {_SCIPY_NAMES.get(name, name): bool(value) if name == "disp" else value
                   for name, value in options.items() if value is not None}
    model = Model(fun, x0, args, jac, hess, hessp, bounds, Structure.of(structure))
    spent = _Spent()
    while True:  # MatrixHessian bounds the number of times that its pattern grows
        solver = Solver(model.new_problem())
        solver.set_options({name: value for name, value in shorthand.items() if value is not None})
        solver.set_options(options or {})
        solver.set_monitor(None if callback is None else _monitor(callback))
        if spent.solves:
            spent.deduct_from(solver)
        try:
            result = solver.minimize_in_place(model.x)
            break
        except PatternGrew:
            spent.add(solver)
    spent.add(solver)

    if ignored := result.statistics["ignored_options"]:
        warnings.warn(f"mlopt had no use for the options {ignored}; describe_options() says what each needs",
                      OptimizeWarning, stacklevel=2)
    result.update(jac=model.gradient(), nhev=model.hessian_calls, **spent.counts)
    result.njev += 1
    result.nfev += model.joint + model.difference_calls
    if model.bounded:
        result.active, result.multipliers = solver.active_set()
    return result


def scipy_method(fun: Callable[..., Any], x0: ArrayLike, args: Any = (), jac: Any = None, hess: Any = None,
                 hessp: Callable[..., ArrayLike] | None = None, bounds: Any = None, constraints: Any = (),
                 tol: float | None = None, callback: Callable[..., Any] | None = None,
                 **options: Any) -> OptimizeResult:
    """For scipy.optimize.minimize(..., method=mlopt.scipy_method, options={"grid": (ny, nx)}).

    The options may hold mlopt's options and the structure keywords of minimize."""
    structure = {name: options.pop(name) for name in Structure.keywords() if name in options}
    return minimize(fun, x0, args, None, jac, hess, hessp, bounds, constraints, tol, callback, options, **structure)
