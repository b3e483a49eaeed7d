"""Problem and Solver, and the functions for the subproblem, the eigenpair and the derivative check."""

import numpy as np
import pytest
import scipy.sparse as sparse
from scipy.optimize import rosen, rosen_der, rosen_hess
from scipy.sparse.linalg import aslinearoperator

import mlopt
import plate
from plate import LAPLACIAN, SHAPE, SIZE

INDEFINITE = LAPLACIAN - sparse.identity(SIZE) / 2
FORMS = [lambda h: h, lambda h: h.toarray(), aslinearoperator, lambda h: lambda v: h @ v.ravel()]


@pytest.mark.parametrize("form", FORMS)
def test_the_step_meets_the_conditions_for_a_global_minimum(form):
    result = mlopt.trust_region_step(form(INDEFINITE), plate.LOAD.reshape(SHAPE), 2.0)
    step = result.x.ravel()
    assert result.success and result.x.shape == SHAPE
    assert np.linalg.norm(step) == pytest.approx(2, rel=1e-5)
    np.testing.assert_allclose(INDEFINITE @ step + result.multiplier * step, -plate.LOAD, atol=1e-4)
    assert result.multiplier >= -np.linalg.eigvalsh(INDEFINITE.toarray())[0]
    assert result.fun == pytest.approx(step @ (plate.LOAD + INDEFINITE @ step / 2))


@pytest.mark.parametrize("form", FORMS)
def test_the_smallest_eigenpair(form):
    result = mlopt.smallest_eigenpair(form(INDEFINITE), grid=SHAPE)
    values, vectors = np.linalg.eigh(INDEFINITE.toarray())
    assert result.success and result.value == pytest.approx(values[0], abs=1e-7)
    assert abs(result.x.ravel() @ vectors[:, 0]) == pytest.approx(1, abs=1e-6)


def test_the_derivative_check_names_the_wrong_unknown():
    point = np.full(SHAPE, 0.1)
    mlopt.check_derivatives(plate.both, point, hess=plate.hessian, hessp=plate.product)
    error = np.zeros(SHAPE)
    error.flat[123] = 1
    with pytest.raises(mlopt.DerivativeError, match="123"):
        mlopt.check_derivatives(plate.energy, point, jac=lambda u: plate.gradient(u) + error)
    with pytest.raises(mlopt.DerivativeError):
        mlopt.check_derivatives(plate.both, point, hess=plate.hessian, hessp=lambda u, v: v)


def test_the_derivative_check_lets_the_pattern_of_hess_change():
    """At zero the couplings of Rosenbrock's function vanish, and sparse storage drops them."""
    mlopt.check_derivatives(rosen, np.zeros(40), jac=rosen_der, hess=lambda x: sparse.csr_matrix(rosen_hess(x)))
    with pytest.raises(mlopt.DerivativeError):
        mlopt.check_derivatives(rosen, np.zeros(40), jac=rosen_der, hess=lambda x: sparse.triu(rosen_hess(x)))


def test_a_derivative_check_that_is_cut_short_does_not_pass():
    problem = mlopt.Problem(4)
    problem.set_objective_gradient(lambda x: (rosen(x), x + 1))
    with pytest.raises(mlopt.Error, match="max_evaluations"):
        mlopt.Solver(problem, {"max_evaluations": 1}).check_derivatives()


def test_an_empty_stencil_removes_the_stencil():
    problem = mlopt.Problem(SHAPE)
    problem.set_stencil([(0, 0)])
    assert problem.hessian_size() == SIZE
    problem.set_stencil([])
    with pytest.raises(mlopt.ArgumentError, match="no declared order"):
        problem.hessian_size()


def test_axes_are_in_numpys_order():
    problem = mlopt.Problem((65, 63), fields=2)
    problem.set_boundary(0, "free", "free")
    assert problem.shape == (65, 63, 2) and problem.level_shape(1) == (33, 31, 2)


def test_stencil_entries_and_a_reused_solver():
    """Only the second axis is coupled, so reversed offsets would fail the check."""
    problem = mlopt.Problem(SHAPE)
    problem.set_objective_gradient(lambda u: (np.vdot(u, u @ chain / 2 - 1), u @ chain - 1))
    problem.set_stencil([(0, -1), (0, 0), (0, 1)])
    problem.set_hessian(lambda u: np.broadcast_to([-1, 2, -1], SHAPE + (3,)))
    chain = plate.chain(SHAPE[1]).toarray()
    lines = []
    solver = mlopt.Solver(problem, "method = auto  # the default")
    solver.set_log(lines.append)
    solver.check_derivatives()
    parabola = np.broadcast_to(np.linalg.solve(chain, np.ones(SHAPE[1])), SHAPE)
    for x in np.zeros(SHAPE), np.ones(SHAPE, order="F"):
        assert solver.minimize_in_place(x).status == mlopt.Status.SUCCESS
        np.testing.assert_allclose(x, parabola, atol=2e-4)
    assert lines and solver.statistic("hessian_evaluations", level=0) > 0


def test_coarse_levels_arrive_in_their_own_shapes():
    shapes = set()

    def poisson(u):
        shapes.add(u.shape)
        padded = np.pad(u, 1)
        au = 4 * u - padded[2:, 1:-1] - padded[:-2, 1:-1] - padded[1:-1, 2:] - padded[1:-1, :-2]
        load = 8 / (len(u) + 1) ** 2
        return np.vdot(u, au / 2 - load), au - load

    result = mlopt.minimize(poisson, np.zeros((100, 100)), jac=True, coarse_evaluation=True,
                            options={"start": "coarse_to_fine"})
    assert result.fun == pytest.approx(-1.1242578072, abs=1e-9)
    assert len(shapes) > 1 and all(rows == columns for rows, columns in shapes)


def test_options_keep_their_types():
    solver = mlopt.Solver(mlopt.Problem(3), {"max_iterations": np.int32(7), "log": False, "solution_rtol": 0.25})
    solver.set_option("curvature_check", "off")
    values = [solver.option(name) for name in ("max_iterations", "solution_rtol", "log", "curvature_check")]
    assert [repr(value) for value in values] == ["7", "0.25", "False", "'off'"]
    assert mlopt.describe_options()["method"]["default"] == solver.option("method") == "auto"
    with pytest.raises(mlopt.ArgumentError, match="64 bits"):
        solver.set_option("max_iterations", 2 ** 64 + 1)
