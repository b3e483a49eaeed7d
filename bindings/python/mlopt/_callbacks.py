"""Runs Python code inside a solve: carries exceptions and signals across the C library, and lends it arrays."""

import signal
import threading
import weakref
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType
from typing import Any

import numpy as np

from ._arrays import Array, Shape
from ._library import callback_type, check

_Handler = Callable[[int, FrameType | None], Any]
_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGALRM


class Solve:
    """One call into the library. It holds the owners of all the memory that callbacks see."""

    current: ContextVar["Solve"] = ContextVar("solve")

    def __init__(self, *owners: object):
        self.owners = owners
        self.exception: BaseException | None = None
        self.can_raise = False

    def run(self, function: Any, *arguments: Any) -> int:
        token = Solve.current.set(self)
        handlers = {}
        try:
            if threading.current_thread() is threading.main_thread():
                for number in _SIGNALS:
                    handler = signal.getsignal(number)
                    if callable(handler):
                        handlers[number] = handler
                        signal.signal(number, self._deferring(handler))
            status = function(*arguments)
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
            Solve.current.reset(token)
        if self.exception is not None:
            try:
                raise self.exception
            finally:
                self.exception = None  # breaks a cycle through the traceback
        return check(status)

    def _deferring(self, handler: _Handler) -> _Handler:
        """A signal that arrives in C is handled as the next callback opens, before any `try`. ctypes would print
        the exception there and go on, so it is stored instead."""

        def handle(number: int, frame: FrameType | None) -> None:
            try:
                handler(number, frame)
            except BaseException as exception:
                self.exception = exception
                if self.can_raise:
                    self.can_raise = False
                    raise

        return handle


def c_callback(arguments: str, body: Callable[..., int | None]) -> Any:
    """Wraps `body`, which takes the C arguments but the last. Its exception aborts the solve."""

    def entry(*values: Any) -> int:
        solve = Solve.current.get()
        try:
            solve.can_raise = True
            result = body(*values[:-1]) if solve.exception is None else -1
            solve.can_raise = False
        except BaseException as exception:
            solve.can_raise = False
            solve.exception = exception
        return -1 if solve.exception is not None else result or 0

    return callback_type(arguments)(entry)


class _Memory:
    def __init__(self, address: int, size: int, read_only: bool):
        self.__array_interface__ = {"version": 3, "shape": (size,), "typestr": np.dtype(np.float64).str,
                                    "data": (address, read_only)}
        self.owners = Solve.current.get().owners


def view(address: int, size: int, read_only: bool = True) -> Array:
    """The library's memory, which stays allocated for as long as this array or any view of it exists."""
    return np.asarray(_Memory(address, size, read_only))


class Lender:
    """Passes the library's vectors to one callback, without copies unless that callback keeps them.

    The library reuses its vectors, so a kept one would change under its keeper. The first call gets copies, to see
    whether they are kept, and a callback that has ever kept one gets copies from then on."""

    def __init__(self) -> None:
        self.called = False
        self.keeps = False

    def call(self, use: Callable[..., None], shape: Shape, size: int, *addresses: int) -> None:
        bases = [view(address, size) for address in addresses]
        if self.keeps or not self.called:
            bases = [base.copy() for base in bases]
            for base in bases:
                base.flags.writeable = False
            del base
        self.called = True
        arrays = [base.reshape(shape) for base in bases]
        watched = [(weakref.ref(base), weakref.ref(array)) for base, array in zip(bases, arrays)]
        try:
            use(*arrays)
        finally:
            del bases, arrays
            for watched_base, watched_array in watched:
                self._take_back(watched_base(), watched_array())

    def _take_back(self, base: Array | None, array: Array | None) -> None:
        if base is None:
            return
        self.keeps = True
        if array is not None and not base.flags.owndata:
            # The array gets memory of its own. A buffer that it has exported still points into `base`.
            weakref.finalize(array, id, base)
            array.__setstate__((1, array.shape, array.dtype, False, array.tobytes()))
