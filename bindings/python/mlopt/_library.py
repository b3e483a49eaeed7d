"""Loads libmlopt, declares its calls, and turns its statuses into exceptions."""

import ctypes
import enum
import os
from ctypes import CFUNCTYPE, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any


class Status(enum.IntEnum):
    """How a call ended. A positive status is an early stop, and a negative one is raised as an Error."""

    SUCCESS = 0
    STOP_ITERATIONS = 1
    STOP_EVALUATIONS = 2
    STOP_TIME = 3
    STOP_MONITOR = 4
    STOP_NO_PROGRESS = 5
    STOP_UNBOUNDED = 6
    ERROR_ARGUMENT = -1
    ERROR_MEMORY = -2
    ERROR_CALLBACK = -3
    ERROR_NOT_FINITE = -4
    ERROR_UNSUPPORTED = -5
    ERROR_DERIVATIVES = -6
    ERROR_INTERNAL = -7


class Active(enum.IntEnum):
    """Which bound holds an unknown."""

    LOWER = -1
    NONE = 0
    UPPER = 1
    FIXED = 2


class Error(Exception):
    """A failure that the library reported."""

    def __init__(self, message: str, status: int = Status.ERROR_ARGUMENT):
        super().__init__(message)
        self.status = status


class ArgumentError(Error, ValueError):
    """A bad argument or option."""


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


class DerivativeError(Error):
    """The derivatives do not belong to the function."""


# Arguments, a letter each: int, 64-bit (long) integer, double, string, pointer.
_TYPES: dict[str, Any] = {"i": c_int, "l": c_int64, "d": c_double, "s": c_char_p, "p": c_void_p}
_RETURN_STATUS = {
    "problem_create": "lp", "problem_create_grid": "ipip", "problem_set_boundary": "piii",
    "problem_level_count": "pp", "problem_level_size": "pip", "problem_level_shape": "pip",
    "problem_hessian_size": "pip", "problem_add_level": "plppp", "problem_set_block_size": "pi",
    "problem_set_near_null_space": "pip", "problem_set_objective": "ppp", "problem_set_gradient": "ppp",
    "problem_set_objective_gradient": "ppp", "problem_set_hessian_vector": "ppp", "problem_set_hessian": "ppp",
    "problem_set_stencil": "pip", "problem_set_sparsity": "pipp", "problem_set_quadratic": "ppppp",
    "problem_set_coarse_evaluation": "pi", "problem_set_bounds": "ppp",
    "solver_create": "pp", "solver_set_option": "pss", "solver_set_option_integer": "psl",
    "solver_set_option_real": "psd", "solver_set_options": "ps", "solver_get_option": "psp",
    "solver_get_option_integer": "psp", "solver_get_option_real": "psp",
    "solver_set_monitor": "ppp", "solver_set_log": "ppp", "option_count": "p", "option_describe": "ipppp",
    "minimize": "pp", "trust_region_step": "ppdp", "smallest_eigenpair": "pppp", "check_derivatives": "pp",
    "solver_get_statistic": "psp", "solver_get_level_statistic": "psip", "solver_get_text_statistic": "psp",
    "statistic_count": "p", "statistic_describe": "ippp", "solver_get_active_set": "ppp",
}
_RETURN_TEXT = {"last_error": "", "status_text": "i", "version": ""}
_RETURN_NOTHING = {"problem_destroy": "p", "solver_destroy": "p"}


def callback_type(arguments: str) -> Any:
    return CFUNCTYPE(c_int, *(_TYPES[letter] for letter in arguments))


def _load() -> ctypes.CDLL:
    bundled = Path(__file__).with_name("libmlopt.so")
    path = os.environ.get("MLOPT_LIBRARY") or (str(bundled) if bundled.exists() else "libmlopt.so.0")
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"mlopt cannot load {path}: {error}. It needs the CHOLMOD and OpenBLAS that it was built "
                          "with. MLOPT_LIBRARY may name another libmlopt.so.") from error
    for result, calls in (c_int, _RETURN_STATUS), (c_char_p, _RETURN_TEXT), (None, _RETURN_NOTHING):
        for name, arguments in calls.items():
            function = getattr(library, "mlopt_" + name)
            function.restype = result
            function.argtypes = [_TYPES[letter] for letter in arguments]
    return library


lib = _load()


def decoded(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise ArgumentError(f"{text!r} holds a null character")
    return text.encode()


def c_integer(name: str, value: int, bits: int = 32) -> int:
    """ctypes would silently wrap a value that does not fit."""
    if value != int(value) or abs(value) >= 2 ** (bits - 1):
        raise ArgumentError(f"{name} is {value}, expected an integer of {bits} bits")
    return int(value)


def check(status: int) -> int:
    """The status stays a plain integer, since a later library may have more of them."""
    if status < 0:
        kinds: dict[int, type[Error]] = {
            Status.ERROR_ARGUMENT: ArgumentError, Status.ERROR_MEMORY: OutOfMemoryError,
            Status.ERROR_DERIVATIVES: DerivativeError}
        raise kinds.get(status, Error)(decoded(lib.mlopt_last_error()), status)
    return status


def read(kind: Any, getter: Any, *arguments: Any) -> Any:
    """Calls a function whose last argument is its output."""
    value = kind()
    check(getter(*arguments, ctypes.byref(value)))
    return value.value


class Handle:
    """Owns a C handle, and passes as it to ctypes."""

    def __init__(self, address: int, destroy: Any):
        self._as_parameter_ = c_void_p(address)
        self._destroy = destroy

    def __del__(self) -> None:
        self._destroy(self._as_parameter_)

    def __reduce__(self) -> Any:
        raise TypeError("an mlopt handle cannot be copied or pickled")
