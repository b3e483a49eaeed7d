"""The three ways to `pip install`, without an index. Each builds the library, which ccache makes quick."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from user import ROOT, SURFACE, assert_is_the_minimal_surface, run

OFFLINE = "--no-build-isolation", "--no-index", "--no-cache-dir", "--disable-pip-version-check"
# The package's build has the tests turned off, and must then do without GoogleTest.
CMAKE_ARGS = os.environ.get("CMAKE_ARGS", "") + " -DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON"


@pytest.fixture
def checkout(tmp_path: Path) -> Path:
    """A copy of the working tree, so that the test leaves nothing in it and sees changes that are not committed."""
    litter = shutil.ignore_patterns(".*", "build", "build-*", "*.egg-info", "__pycache__")
    return shutil.copytree(ROOT, tmp_path / "checkout", ignore=litter)


def install_and_solve(requirement: str | Path, checkout: Path) -> None:
    environment = checkout.with_name("environment")
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", environment)
    python = environment / "bin/python"
    run(python, "-m", "pip", "install", *OFFLINE, requirement, CMAKE_ARGS=CMAKE_ARGS)
    shutil.rmtree(checkout)

    assert_is_the_minimal_surface(run(python, shutil.copy(SURFACE["python"], environment)))
    loaded = Path(run(python, "-c", "import mlopt; print(mlopt._library.lib._name, end='')", cwd=environment))
    assert environment in loaded.parents
    assert loaded.with_name("py.typed").exists()


def test_from_a_wheel(checkout: Path, tmp_path: Path) -> None:
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--no-deps", "--wheel-dir", tmp_path,
        checkout / "bindings/python", CMAKE_ARGS=CMAKE_ARGS)
    install_and_solve(next(tmp_path.glob("libmlopt-*-py3-none-*.whl")), checkout)


def test_from_the_checkout(checkout: Path) -> None:
    install_and_solve(checkout / "bindings/python", checkout)


def test_from_git(checkout: Path) -> None:
    git = "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"
    for command in ["init"], ["add", "."], ["commit", "--message", "Snapshot"]:
        run(*git, *command, cwd=checkout)
    install_and_solve(f"git+{checkout.as_uri()}#subdirectory=bindings/python", checkout)
