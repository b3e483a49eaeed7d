"""Exceptions, signals and memory across the C library."""

import gc
import signal
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mlopt
import plate
from mlopt import _callbacks
from plate import SHAPE, assert_solved

ZERO = np.zeros(SHAPE)


def on_call(number, action, function=plate.both):
    """`function`, which also does `action(x)` in one of its calls."""
    def wrapped(*arrays):
        wrapped.calls += 1
        if wrapped.calls == number:
            action(arrays[0])
        return function(*arrays)

    wrapped.calls = 0
    return wrapped


def divide_by_zero(x):
    return 1 / 0


@pytest.mark.parametrize("name, function", [("fun", plate.energy), ("jac", plate.gradient), ("hess", plate.hessian),
                                            ("hessp", plate.product), ("callback", id)])
def test_an_exception_comes_back_with_its_traceback(name, function):
    failing = on_call(2, divide_by_zero, function)
    with pytest.raises(ZeroDivisionError) as caught:
        mlopt.minimize(**{"fun": plate.energy, "x0": ZERO, "jac": plate.gradient, name: failing})
    assert traceback.extract_tb(caught.tb)[-1].name == "divide_by_zero"
    assert failing.calls == 2


@pytest.fixture
def ctrl_c_raises():
    """A job in the background starts with SIGINT ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_inside_a_callback(ctrl_c_raises):
    interrupted = on_call(3, lambda x: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        mlopt.minimize(interrupted, ZERO, jac=True)
    assert interrupted.calls == 3
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_ctrl_c_between_callbacks(ctrl_c_raises, monkeypatch):
    """A signal that arrives in C is handled as the next callback opens, outside its `try`."""
    def interrupted_type(arguments):
        def wrap(entry):
            return c_type(arguments)(lambda *values: signal.raise_signal(signal.SIGINT) or entry(*values))
        return wrap

    c_type = _callbacks.callback_type
    monkeypatch.setattr(_callbacks, "callback_type", interrupted_type)
    problem = mlopt.Problem(SHAPE)
    problem.set_quadratic(plate.LAPLACIAN, plate.LOAD)
    solver = mlopt.Solver(problem)
    with pytest.raises(KeyboardInterrupt):
        solver.minimize(ZERO)
    assert solver.statistic("iterations") == 0


def test_arrays_are_read_only_views_of_the_librarys_memory():
    flags = []
    mlopt.minimize(lambda u: flags.append((u.base.flags.owndata, u.flags.writeable)) or plate.energy(u), ZERO,
                   jac=plate.gradient)
    assert set(flags[1:]) == {(False, False)}


@pytest.mark.parametrize("first, part", [(1, lambda x: x), (1, lambda x: x[3]), (4, lambda x: x)])
def test_a_kept_argument_keeps_its_values(first, part):
    calls, kept = [], []

    def keeping(x):
        calls.append(None)
        if len(calls) >= first:
            kept.append((part(x), part(x).copy()))
        return plate.both(x)

    assert_solved(mlopt.minimize(keeping, ZERO, jac=True))
    gc.collect()
    assert len(kept) > 3
    for array, values in kept:
        np.testing.assert_array_equal(array, values)


@pytest.mark.parametrize("part", [lambda x: x[3], memoryview])
def test_a_kept_view_keeps_the_memory(part):
    kept, destroyed = [], []
    problem = mlopt.Problem(SHAPE)
    problem.set_objective_gradient(on_call(4, lambda x: kept.append(part(x))))
    solver = mlopt.Solver(problem)
    destroy = solver._handle._destroy
    solver._handle._destroy = lambda handle: destroyed.append(destroy(handle))
    solver.minimize(ZERO)
    del solver
    gc.collect()
    assert not destroyed
    kept.clear()
    gc.collect()
    assert destroyed


def test_nested_and_concurrent_solves():
    def solve(weight):
        inner = on_call(2, lambda x: assert_solved(mlopt.minimize(plate.both, x, jac=True)))
        assert_solved(mlopt.minimize(lambda u: inner(u, weight), ZERO, jac=True), weight)

    solve(0.3)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(solve, [0.1, 0.2, 0.4]))
