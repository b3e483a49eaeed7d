"""SciPy's conventions."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sparse
from scipy.optimize import Bounds, rosen, rosen_der, rosen_hess
from scipy.sparse.linalg import aslinearoperator

import mlopt
import plate
from plate import SHAPE, SIZE, assert_solved

ZERO = np.zeros(SHAPE)


def test_the_result_has_scipys_fields():
    calls = []
    result = mlopt.minimize(lambda u: calls.append(u.shape) or plate.energy(u), ZERO, jac=plate.gradient)
    assert_solved(result)
    assert isinstance(result, scipy.optimize.OptimizeResult)
    assert result.x.shape == SHAPE and set(calls) == {SHAPE} and not ZERO.any()
    assert result.fun == pytest.approx(plate.energy(result.x), rel=1e-14)
    np.testing.assert_array_equal(result.jac, plate.gradient(result.x))
    assert (result.status, result.nfev, result.nhev) == (0, len(calls), 0)
    assert 0 < result.nit < result.njev
    assert result.statistics["unknowns"][0] == SIZE


@pytest.mark.parametrize("second", [
    {"hessp": plate.product},
    {"hess": plate.hessian},
    {"hess": lambda u, weight: plate.hessian(u, weight).tocoo()},
    {"hess": lambda u, weight: plate.hessian(u, weight).toarray()},
    {"hess": lambda u, weight: aslinearoperator(plate.hessian(u, weight))},
])
@pytest.mark.parametrize("shape", [SHAPE, SIZE])
def test_each_kind_of_hessian_with_args(second, shape):
    result = mlopt.minimize(plate.both, np.zeros(shape), args=0.5, jac=True, **second)
    assert_solved(result, 0.5)
    assert result.nhev > 0


def test_a_hessian_whose_pattern_grows():
    """At zero the couplings of Rosenbrock's function vanish, and sparse storage drops them."""
    result = mlopt.minimize(rosen, np.zeros(40), jac=rosen_der, hess=lambda x: sparse.csr_matrix(rosen_hess(x)))
    assert result.success, result.message
    np.testing.assert_allclose(result.x, 1, atol=1e-5)
    limited = mlopt.minimize(rosen, np.zeros(40), jac=rosen_der, hess=rosen_hess, options={"maxiter": 9})
    assert (limited.status, limited.nit) == (mlopt.Status.STOP_ITERATIONS, 9)


def test_other_layouts_give_the_same_answer():
    start = np.arange(SIZE).reshape(SHAPE) % 2
    expected = mlopt.minimize(plate.both, start.astype(float), jac=True).x
    for other in start, start.tolist(), np.asfortranarray(start, np.float32), np.repeat(start, 2, axis=1)[:, ::2]:
        np.testing.assert_array_equal(mlopt.minimize(plate.both, other, jac=True).x, expected)
    for convert in np.asfortranarray, np.ravel, np.ndarray.tolist, np.longdouble:
        result = mlopt.minimize(lambda u: (plate.energy(u), convert(plate.gradient(u))), start, jac=True)
        np.testing.assert_array_equal(result.x, expected)


@pytest.mark.parametrize("bounds", [(None, 0.2), (-np.inf, ZERO + 0.2), Bounds(-9, 0.2), [(None, 0.2)] * SIZE])
def test_each_form_of_bounds(bounds):
    result = mlopt.minimize(plate.both, ZERO, jac=True, bounds=bounds)
    held = result.active == mlopt.Active.UPPER
    assert result.success and 0 < held.sum() < SIZE
    assert np.all(result.x[held] == 0.2) and np.all(result.x <= 0.2) and np.all(result.jac[held] <= 0)
    np.testing.assert_allclose(result.jac[~held], 0, atol=1e-5)
    np.testing.assert_allclose(result.multipliers[held], result.jac[held], atol=1e-9)


def test_two_pairs_are_bounds_for_two_unknowns():
    result = mlopt.minimize(rosen, [0, 0], jac=rosen_der, bounds=[(-1, 0.5), (-2, 2)])
    np.testing.assert_allclose(result.x, [0.5, 0.25], atol=1e-5)


def test_differences_stay_within_the_bounds_and_are_counted():
    points = []
    result = mlopt.minimize(lambda x: points.append(x[0]) or rosen(x), [0, 0], bounds=(None, 0.5))
    np.testing.assert_allclose(result.x, [0.5, 0.25], atol=1e-5)
    assert result.nfev == len(points) and max(points) == 0.5


def test_an_option_without_effect_gives_a_warning():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="options recursion;"):
        assert_solved(mlopt.minimize(plate.both, ZERO, jac=True, options={"recursion": "v", "disp": 2}))


def test_an_unknown_keyword_points_to_the_options():
    with pytest.raises(TypeError, match="'maxiter'; expected an entry of `options`, or one of grid"):
        mlopt.minimize(plate.both, ZERO, jac=True, maxiter=3)


def test_as_a_method_of_scipy():
    seen = []
    result = scipy.optimize.minimize(plate.both, ZERO.ravel(), args=(0.5,), jac=True, method=mlopt.scipy_method,
                                     tol=1e-7, callback=seen.append, options={"grid": SHAPE, "maxiter": 50})
    assert_solved(result, 0.5)
    assert result.x.shape == (SIZE,) and len(seen) == result.nit
    np.testing.assert_array_equal(seen[-1], result.x)


def test_stop_iteration_ends_the_solve():
    def stop(intermediate_result):
        assert intermediate_result.fun == pytest.approx(plate.energy(intermediate_result.x))
        raise StopIteration

    result = mlopt.minimize(plate.both, ZERO, jac=True, callback=stop)
    assert (result.success, result.status, result.nit) == (False, mlopt.Status.STOP_MONITOR, 1)


def test_prolongations_are_sparse_matrices():
    def linear(n):
        return (sparse.identity(n) - plate.chain(n) / 4).tocsc()[:, 1::2] * 2

    levels = [sparse.kron(linear(15), linear(23)), sparse.kron(linear(7), linear(11))]
    result = mlopt.minimize(plate.both, ZERO.ravel(), jac=True, hess=plate.hessian, prolongations=levels,
                            method="rmtr")
    assert_solved(result)
    assert result.statistics["unknowns"][:2] == [SIZE, 7 * 11]


@pytest.mark.parametrize("arguments, words", [
    ({"options": {"no_such": 1}}, "no_such"),
    ({"bounds": (1, 0)}, "lower"),
    ({"bounds": [(0, 1)] * 3}, "bounds has 3 entries"),
    ({"bounds": (ZERO.T, None)}, r"lower has shape \(23, 15\)"),
    ({"jac": lambda u: plate.gradient(u).T}, r"gradient has shape \(23, 15\)"),
    ({"jac": lambda u: None}, "gradient is None"),
    ({"jac": True}, "the pair"),
    ({"fun": plate.both}, "pass jac=True"),
    ({"fun": plate.both, "jac": None}, "pass jac=True"),
    ({"hess": "exact"}, "hess is 'exact'"),
    ({"hess": lambda u: np.eye(3)}, "Hessian has shape"),
    ({"x0": ZERO + 1j}, "complex"),
    ({"x0": np.zeros(2000), "jac": None}, "jac is needed"),
    ({"grid": (5, 5)}, "x has shape"),
    ({"boundary": "open"}, "sides"),
    ({"constraints": [{"type": "eq"}]}, "constraints"),
])
def test_a_mistake_is_a_value_error_that_names_it(arguments, words):
    with pytest.raises(ValueError, match=words):
        mlopt.minimize(**{"fun": plate.energy, "x0": ZERO, "jac": plate.gradient, **arguments})
