#!/usr/bin/python3
"""Draws the solutions in docs/images. Needs matplotlib, and the package mlopt (see docs/python.md)."""

import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

import mlopt

ROOT = Path(__file__).resolve().parent.parent
SIDE = 127
NODES = np.linspace(0, 1, SIDE + 2)


def bratu(u: np.ndarray) -> tuple[float, np.ndarray]:
    padded = np.pad(u, 1)
    au = 4 * u - padded[2:, 1:-1] - padded[:-2, 1:-1] - padded[1:-1, 2:] - padded[1:-1, :-2]
    source = 6.8 * np.exp(u) / (SIDE + 1) ** 2
    return np.sum(u * au / 2 + source), au + source


def solve(energy: Callable[[np.ndarray], tuple[float, np.ndarray]], **arguments: Any) -> np.ndarray:
    result = mlopt.minimize(energy, np.zeros((SIDE, SIDE)), jac=True, **arguments)
    if not result.success:
        raise SystemExit(result.message)
    return np.pad(result.x, 1)


def draw(name: str, heights: list[np.ndarray], elevation: float) -> None:
    figure = plt.figure(figsize=(4.6 * len(heights), 3.2))
    low, high = np.min(heights), np.max(heights)
    for place, height in enumerate(heights, 1):
        axes = figure.add_subplot(1, len(heights), place, projection="3d")
        axes.plot_surface(*np.meshgrid(NODES, NODES), height, rstride=4, cstride=4, cmap="viridis", vmin=low,
                          vmax=high, edgecolor="white", linewidth=0.15)
        axes.set(xlabel="x", ylabel="y", zlim=(low, high), xticks=[0, 1], yticks=[0, 1], box_aspect=(1, 1, 0.5))
        axes.locator_params(axis="z", nbins=3)
        axes.view_init(elevation, -55)
    figure.subplots_adjust(left=0, right=0.95, bottom=0.02, top=1.04, wspace=0)
    path = ROOT / "docs/images" / name
    figure.savefig(path, dpi=100)
    Image.open(path).convert("RGB").quantize(128).save(path, optimize=True)


if __name__ == "__main__":
    surface = solve(runpy.run_path(str(ROOT / "examples/python/minimal_surface.py"))["area"])
    surface[0] = surface[-1] = NODES * (1 - NODES)
    draw("surface.png", [surface], elevation=28)
    draw("tutorial.png", [solve(bratu), solve(bratu, bounds=(-0.25, None))], elevation=22)
