#!/usr/bin/python3
"""The minimal surface from a NumPy energy and gradient only: mlopt against SciPy's L-BFGS-B.

Both start from zero, and must bring the largest error of x below 1e-6 of the largest height. mlopt runs with
default options and its own stopping test. L-BFGS-B is stopped from outside as soon as it is that close to the
solution, and the time of that comparison is not counted.
"""

import argparse
import runpy
import time
from pathlib import Path

import numpy as np
import scipy.optimize

import mlopt

ACCURACY = 1e-6
area = runpy.run_path(str(Path(__file__).resolve().parents[2] / "examples/python/minimal_surface.py"))["area"]


def error(x: np.ndarray, solution: np.ndarray) -> float:
    return np.abs(x.ravel() - solution.ravel()).max() / np.abs(solution).max()


def time_mlopt(solution: np.ndarray) -> tuple[float, int, float]:
    started = time.perf_counter()
    result = mlopt.minimize(area, np.zeros(solution.shape), jac=True)
    return time.perf_counter() - started, result.njev, error(result.x, solution)


def time_scipy(solution: np.ndarray, most_seconds: float) -> tuple[float, int, float]:
    class Finished(Exception):
        pass

    def flat_area(x: np.ndarray) -> tuple[float, np.ndarray]:
        nonlocal evaluations
        evaluations += 1
        f, g = area(x.reshape(solution.shape))
        return f, g.ravel()

    def watch(x: np.ndarray) -> None:
        nonlocal seconds, resumed, reached
        seconds += time.perf_counter() - resumed
        reached = error(x, solution)
        if reached <= ACCURACY or seconds > most_seconds:
            raise Finished
        resumed = time.perf_counter()

    evaluations, seconds, reached, resumed = 0, 0.0, 1.0, time.perf_counter()
    try:
        scipy.optimize.minimize(flat_area, np.zeros(solution.size), jac=True, method="L-BFGS-B", callback=watch,
                                options={"ftol": 0, "gtol": 0, "maxiter": 10 ** 6, "maxfun": 10 ** 6})
    except Finished:
        pass
    return seconds, evaluations, reached


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--size", type=int, default=511, help="unknowns on each axis")
    parser.add_argument("--max-seconds", type=float, default=np.inf, help="when to give L-BFGS-B up")
    arguments = parser.parse_args()

    solution = mlopt.minimize(area, np.zeros((arguments.size,) * 2), jac=True, tol=1e-10).x
    ours = sorted(time_mlopt(solution) for _ in range(3))[1]
    theirs = time_scipy(solution, arguments.max_seconds)
    for name, (seconds, evaluations, reached) in ("mlopt (median of 3)", ours), ("L-BFGS-B", theirs):
        print(f"{name:20} {seconds:8.2f} s {evaluations:6} gradients, error {reached:.1e}")
    if ours[2] > ACCURACY:
        raise SystemExit("mlopt missed the accuracy")
    print(f"mlopt is {'at least ' if theirs[2] > ACCURACY else ''}{theirs[0] / ours[0]:.0f} times as fast")


if __name__ == "__main__":
    main()
