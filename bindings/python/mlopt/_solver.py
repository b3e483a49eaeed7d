"""Options, solves and statistics."""

import ctypes
import functools
import numbers
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, address, shaped
from ._callbacks import Solve, c_callback, view
from ._library import Handle, Status, c_integer, check, decoded, encoded, lib, read
from ._problem import Problem

Options = Mapping[str, Any] | str


class Outcome(NamedTuple):
    """The array that a solve found, and how it ended."""

    x: Array
    status: Status
    message: str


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
    """Solves one Problem, any number of times in the same memory. A negative status is raised as an Error."""

    def __init__(self, problem: Problem, options: Options | None = None):
        _let_malloc_keep_temporaries()
        self.problem = problem
        created = read(ctypes.c_void_p, lib.mlopt_solver_create, problem._handle)
        self._handle = Handle(created, lib.mlopt_solver_destroy)
        self._callbacks: dict[str, Any] = {}
        self.set_monitor(None)
        self.set_options(options or {})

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

    def get_option(self, name: str) -> str:
        return decoded(read(ctypes.c_char_p, lib.mlopt_solver_get_option, self._handle, encoded(name)))

    def get_integer_option(self, name: str) -> int:
        return int(read(ctypes.c_int64, lib.mlopt_solver_get_option_integer, self._handle, encoded(name)))

    def get_real_option(self, name: str) -> float:
        return float(read(ctypes.c_double, lib.mlopt_solver_get_option_real, self._handle, encoded(name)))

    def set_monitor(self, monitor: Callable[[int, Array, float, float], Any] | None) -> None:
        """monitor(iteration, x, f, gradient_norm) gets its own copy of x, and returns True to stop."""
        shape = self.problem.shape

        # Installed even without a monitor, since Ctrl-C is noticed only in a callback.
        def watch(iteration: int, n: int, x: int, f: float, gradient_norm: float) -> int:
            return bool(monitor and monitor(iteration, view(x, n).reshape(shape).copy(), f, gradient_norm))

        self._install(lib.mlopt_solver_set_monitor, c_callback("llpddp", watch))

    def set_log(self, write: Callable[[str], Any] | None) -> None:
        def log(line: bytes) -> None:
            assert write is not None
            write(decoded(line))

        self._install(lib.mlopt_solver_set_log, None if write is None else c_callback("sp", log))

    def _install(self, setter: Any, callback: Any) -> None:
        check(setter(self._handle, callback, None))
        self._callbacks[setter.__name__] = callback

    def minimize(self, x0: ArrayLike) -> Outcome:
        return self.minimize_in_place(shaped("x0", x0, self.problem.shape).copy())

    def minimize_in_place(self, x: Array) -> Outcome:
        """Leaves the best point in x, even if an exception ends the solve."""
        work = np.require(shaped("x", x, self.problem.shape), requirements="W")
        if not isinstance(x, np.ndarray) or not x.flags.writeable or x.dtype.kind != "f":
            raise TypeError("x must be a writable array of floats")
        try:
            return self._run(work, None, lib.mlopt_minimize, address(work))
        finally:
            if not np.may_share_memory(x, work):
                x[...] = work.reshape(x.shape)

    def trust_region_step(self, radius: float, x: ArrayLike | None = None) -> Outcome:
        step, point = np.zeros(self.problem.shape), self._point(x)
        return self._run(step, point, lib.mlopt_trust_region_step, address(point), radius, address(step))

    def smallest_eigenpair(self, x: ArrayLike | None = None) -> tuple[float, Outcome]:
        """The eigenvalue, and the eigenvector as an Outcome."""
        value, vector, point = ctypes.c_double(), np.zeros(self.problem.shape), self._point(x)
        outcome = self._run(vector, point, lib.mlopt_smallest_eigenpair, address(point), ctypes.byref(value),
                            address(vector))
        return value.value, outcome

    def check_derivatives(self, x: ArrayLike | None = None) -> None:
        """Raises a DerivativeError that names the worst unknown."""
        point = self._point(x)
        self._solve(point).run(lib.mlopt_check_derivatives, self._handle, address(point))

    def _point(self, x: ArrayLike | None) -> Array | None:
        return None if x is None else shaped("x", x, self.problem.shape)

    def _solve(self, *arrays: Array | None) -> Solve:
        return Solve(self._handle, arrays, *self._callbacks.values(), *self.problem._callbacks.values())

    def _run(self, output: Array, point: Array | None, function: Any, *arguments: Any) -> Outcome:
        status = self._solve(output, point).run(function, self._handle, *arguments)
        return Outcome(output, status, decoded(lib.mlopt_last_error() if status else lib.mlopt_status_text(status)))

    def statistic(self, name: str, level: int | None = None) -> float:
        if level is None:
            return float(read(ctypes.c_double, lib.mlopt_solver_get_statistic, self._handle, encoded(name)))
        return float(read(ctypes.c_double, lib.mlopt_solver_get_level_statistic, self._handle, encoded(name),
                          c_integer("level", level)))

    def text_statistic(self, name: str) -> str:
        return decoded(read(ctypes.c_char_p, lib.mlopt_solver_get_text_statistic, self._handle, encoded(name)))

    def statistics(self) -> dict[str, Any]:
        """Every statistic of the latest solve. A count by level is a list, finest first."""
        levels = range(int(self.statistic("levels")))
        readers: dict[str, Callable[[str], Any]] = {
            "number": self.statistic, "text": self.text_statistic,
            "level": lambda name: [int(self.statistic(name, level)) for level in levels]}
        return {name: readers[row["kind"]](name) for name, row in describe_statistics().items()}

    def active_set(self) -> tuple[NDArray[np.intc], Array]:
        """For each unknown: -1 at its lower bound, 1 at its upper, 2 if fixed, else 0; and its multiplier."""
        active, multipliers = np.zeros(self.problem.shape, dtype=np.intc), np.zeros(self.problem.shape)
        check(lib.mlopt_solver_get_active_set(self._handle, address(active), address(multipliers)))
        return active, multipliers
