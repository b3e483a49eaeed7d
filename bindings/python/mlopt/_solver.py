"""Options, solves and statistics."""

import ctypes
import functools
import numbers
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import OptimizeResult

from ._arrays import Array, address, shaped
from ._callbacks import Solve, c_callback, view
from ._library import Error, Handle, Status, c_integer, check, decoded, encoded, lib, read
from ._problem import Problem

Options = Mapping[str, Any] | str


@functools.cache
def _let_malloc_keep_temporaries() -> None:
    """glibc returns freed memory to the system beyond twice the largest block under 32 MB that it has seen freed. A
    NumPy energy would then fault in all its temporaries at every call, which can cost more than the arithmetic."""
    np.empty(31 << 20, dtype=np.uint8)


def _describe(count: Any, describe: Any, columns: tuple[str, ...]) -> dict[str, dict[str, str]]:
    table = {}
    for index in range(read(ctypes.c_int, count)):
        name, *texts = outputs = [ctypes.c_char_p() for _ in range(len(columns) + 1)]
        check(describe(index, *map(ctypes.byref, outputs)))
        table[decoded(name.value)] = {column: decoded(text.value) for column, text in zip(columns, texts)}
    return table


def describe_options() -> dict[str, dict[str, str]]:
    """The `values`, `default` and `help` of each option."""
    return _describe(lib.mlopt_option_count, lib.mlopt_option_describe, ("values", "default", "help"))


def describe_statistics() -> dict[str, dict[str, str]]:
    """The `kind` and `help` of each statistic."""
    return _describe(lib.mlopt_statistic_count, lib.mlopt_statistic_describe, ("kind", "help"))


class Solver:
    """Solves one Problem, any number of times in the same memory. A negative status is raised as an Error.

    Each solve returns an OptimizeResult with x, success, status, message and statistics."""

    def __init__(self, problem: Problem, options: Options | None = None):
        _let_malloc_keep_temporaries()
        self._problem = problem
        created = read(ctypes.c_void_p, lib.mlopt_solver_create, problem._handle)
        self._handle = Handle(created, lib.mlopt_solver_destroy)
        self._callbacks: dict[str, Any] = {}
        self.set_monitor(None)
        self.set_options(options or {})

    @property
    def problem(self) -> Problem:
        return self._problem

    def set_option(self, name: str, value: str | float) -> None:
        if isinstance(value, (numbers.Integral, np.bool_)):
            check(lib.mlopt_solver_set_option_integer(self._handle, encoded(name), c_integer(name, int(value), 64)))
        elif isinstance(value, numbers.Real):
            check(lib.mlopt_solver_set_option_real(self._handle, encoded(name), float(value)))
        else:
            check(lib.mlopt_solver_set_option(self._handle, encoded(name), encoded(str(value))))

    def set_options(self, options: Options) -> None:
        """From a mapping, or from lines of name=value."""
        if isinstance(options, str):
            check(lib.mlopt_solver_set_options(self._handle, encoded(options)))
        else:
            for name, value in options.items():
                self.set_option(name, value)

    def option(self, name: str) -> Any:
        """The value as a bool, an int, a float or a word, by the option's type."""
        text = decoded(read(ctypes.c_char_p, lib.mlopt_solver_get_option, self._handle, encoded(name)))
        integer, real = ctypes.c_int64(), ctypes.c_double()
        if lib.mlopt_solver_get_option_integer(self._handle, encoded(name), ctypes.byref(integer)) == 0:
            return bool(integer.value) if text in ("on", "off") else integer.value
        if lib.mlopt_solver_get_option_real(self._handle, encoded(name), ctypes.byref(real)) == 0:
            return real.value
        return text

    def set_monitor(self, callback: Callable[[int, Array, float, float], Any] | None) -> None:
        """callback(iteration, x, f, gradient_norm) gets its own copy of x, and returns True to stop."""
        shape = self._problem.shape

        # Installed even without a monitor, since Ctrl-C is noticed only in a callback.
        def watch(iteration: int, n: int, x: int, f: float, gradient_norm: float) -> int:
            return bool(callback and callback(iteration, view(x, n).reshape(shape).copy(), f, gradient_norm))

        self._install(lib.mlopt_solver_set_monitor, c_callback("llpddp", watch))

    def set_log(self, callback: Callable[[str], Any] | None) -> None:
        """callback(line) gets the log, whatever the option `log` says."""

        def log(line: bytes) -> None:
            assert callback is not None
            callback(decoded(line))

        self._install(lib.mlopt_solver_set_log, None if callback is None else c_callback("sp", log))

    def _install(self, setter: Any, callback: Any) -> None:
        check(setter(self._handle, callback, None))
        self._callbacks[setter.__name__] = callback

    def minimize(self, x0: ArrayLike) -> OptimizeResult:
        """The result also has `fun`."""
        return self.minimize_in_place(shaped("x0", x0, self._problem.shape).copy())

    def minimize_in_place(self, x: Array) -> OptimizeResult:
        """Leaves the best point in x, even if an exception ends the solve."""
        if not isinstance(x, np.ndarray) or not x.flags.writeable or x.dtype.kind != "f":
            raise TypeError("x must be a writable array of floats")
        work = shaped("x", x, self._problem.shape)
        try:
            status = self._run([work], lib.mlopt_minimize, address(work))
        finally:
            if not np.may_share_memory(x, work):
                x[...] = work.reshape(x.shape)
        return self._result(status, work, fun="objective")

    def trust_region_step(self, radius: float, x: ArrayLike | None = None) -> OptimizeResult:
        """The result's x is the step from x, or from zero. It also has the model's `fun` and `multiplier`."""
        step, point = np.zeros(self._problem.shape), self._point(x)
        status = self._run([step, point], lib.mlopt_trust_region_step, address(point), radius, address(step))
        return self._result(status, step, fun="model_value", multiplier="multiplier")

    def smallest_eigenpair(self, x: ArrayLike | None = None) -> OptimizeResult:
        """Of the Hessian at x, or at zero. The result's x is the vector, and it also has `value`."""
        value, vector, point = ctypes.c_double(), np.zeros(self._problem.shape), self._point(x)
        status = self._run([vector, point], lib.mlopt_smallest_eigenpair, address(point), ctypes.byref(value),
                           address(vector))
        result = self._result(status, vector)
        result.value = value.value
        return result

    def check_derivatives(self, x: ArrayLike | None = None) -> None:
        """Raises a DerivativeError that names the worst unknown, or an Error if a limit cuts the check short."""
        point = self._point(x)
        status = self._run([point], lib.mlopt_check_derivatives, address(point))
        if status != Status.SUCCESS:
            raise Error(decoded(lib.mlopt_last_error()), status)

    def _point(self, x: ArrayLike | None) -> Array | None:
        return None if x is None else shaped("x", x, self._problem.shape)

    def _run(self, arrays: list[Array | None], function: Any, *arguments: Any) -> int:
        solve = Solve(self._handle, arrays, *self._callbacks.values(), *self._problem._callbacks.values())
        return solve.run(function, self._handle, *arguments)

    def _result(self, status: int, x: Array, **from_statistics: str) -> OptimizeResult:
        message = decoded(lib.mlopt_last_error() if status else lib.mlopt_status_text(status))
        statistics = self.statistics()
        return OptimizeResult(x=x, success=status == Status.SUCCESS, status=status, message=message,
                              statistics=statistics,
                              **{field: statistics[name] for field, name in from_statistics.items()})

    def statistic(self, name: str, level: int | None = None) -> Any:
        """A float or a word, or with `level` the count on that level."""
        if level is not None:
            return int(read(ctypes.c_double, lib.mlopt_solver_get_level_statistic, self._handle, encoded(name),
                            c_integer("level", level)))
        word = ctypes.c_char_p()
        if lib.mlopt_solver_get_text_statistic(self._handle, encoded(name), ctypes.byref(word)) == 0:
            return decoded(word.value)
        return read(ctypes.c_double, lib.mlopt_solver_get_statistic, self._handle, encoded(name))

    def statistics(self) -> dict[str, Any]:
        """Every statistic of the latest solve. A count by level is a list, finest first."""
        levels = range(int(self.statistic("levels")))
        return {name: [self.statistic(name, level) for level in levels] if row["kind"] == "level"
                else self.statistic(name) for name, row in describe_statistics().items()}

    def active_set(self) -> tuple[NDArray[np.intc], Array]:
        """For each unknown, the value of Active that says which bound holds it, and its multiplier."""
        active, multipliers = np.zeros(self._problem.shape, dtype=np.intc), np.zeros(self._problem.shape)
        check(lib.mlopt_solver_get_active_set(self._handle, address(active), address(multipliers)))
        return active, multipliers
