"""The minimal surface over the unit square that spans the arches u = x(1-x) on y = 0 and y = 1.

mlopt is given only the area and its gradient. The shape of the start tells it the grid.
"""

import numpy as np

import mlopt


def area(u: np.ndarray) -> tuple[float, np.ndarray]:
    """The area of the graph of u[y, x] over two triangles in each square, and its gradient."""
    h = 1 / (len(u) + 1)
    x = np.linspace(0, 1, len(u) + 2)
    height = np.pad(u, 1)
    height[0] = height[-1] = x * (1 - x)
    dx, dy = np.diff(height, axis=1) / h, np.diff(height, axis=0) / h
    lower = np.sqrt(1 + dx[:-1] ** 2 + dy[:, :-1] ** 2)
    upper = np.sqrt(1 + dx[1:] ** 2 + dy[:, 1:] ** 2)

    # An inner edge belongs to one lower and one upper triangle.
    flux_x = dx[1:-1] * (1 / lower[1:] + 1 / upper[:-1])
    flux_y = dy[:, 1:-1] * (1 / lower[:, 1:] + 1 / upper[:, :-1])
    gradient = -h / 2 * (np.diff(flux_x, axis=1) + np.diff(flux_y, axis=0))
    return h * h / 2 * (lower.sum() + upper.sum()), gradient


if __name__ == "__main__":
    result = mlopt.minimize(area, np.zeros((100, 100)), jac=True)
    if not result.success:
        raise SystemExit(result.message)
    print(f"area {result.fun:.9f}, height at the centre {result.x[49, 49]:.6f}")
