"""Builds and runs programs as a user would, with nothing from the checkout or the build in the environment."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SURFACE = {
    "c": ROOT / "examples/minimal_surface.c",
    "cpp": ROOT / "examples/cpp/minimal_surface.cpp",
    "fortran": ROOT / "examples/fortran/minimal_surface.f90",
    "python": ROOT / "examples/python/minimal_surface.py",
}
COMPILERS = {".c": ["cc", "-std=c99"], ".cpp": ["c++", "-std=c++20"], ".f90": ["gfortran", "-std=f2018"]}
ONE_MPI_PROCESS = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}


def run(*command: str | Path, cwd: Path | None = None, **variables: str | Path) -> str:
    hidden = "PYTHONPATH", "LD_LIBRARY_PATH", "MLOPT_LIBRARY", "MLOPT_OPTIONS"
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment.update({name: str(value) for name, value in variables.items()})
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, f"{shlex.join(map(str, command))}\n{result.stdout}{result.stderr}"
    return result.stdout


def assert_is_the_minimal_surface(output: str) -> None:
    """The area and the height at the centre on 100 x 100 unknowns, from iterations with a direct solver."""
    area, height = map(float, re.findall(r"\d\.\d+", output))
    assert area == pytest.approx(1.08966876448, abs=1e-9)
    assert height == pytest.approx(0.09988588, abs=2e-6)


class Install:
    def __init__(self, prefix: Path):
        self.prefix = prefix
        self.library = next(prefix.rglob("libmlopt.so"))

    def pkg_config(self, package: str, *questions: str) -> list[str]:
        folder = self.library.parent / "pkgconfig"
        if package != "mlopt" and not (folder / f"{package}.pc").exists():
            pytest.skip(f"this build has no {package}")
        search = os.pathsep.join([str(folder), *filter(None, [os.environ.get("PKG_CONFIG_PATH")])])
        return shlex.split(run("pkg-config", *questions, package, PKG_CONFIG_PATH=search))

    def run_program(self, source: Path) -> str:
        """Builds a source in its own folder through pkg-config, and runs it there."""
        if source.suffix == ".py":
            return run(sys.executable, "-B", source, cwd=source.parent, PYTHONPATH=ROOT / "bindings/python",
                       LD_LIBRARY_PATH=self.library.parent)
        compiler = COMPILERS[source.suffix]
        package = "mlopt-fortran" if source.suffix == ".f90" else "mlopt"
        if "mlopt_petsc.h" in source.read_text():
            compiler, package = compiler[:1], "mlopt-petsc"
        flags = self.pkg_config(package, "--cflags", "--libs")
        run(*compiler, source, *flags, "-lm", "-o", "program", cwd=source.parent)
        return run("./program", cwd=source.parent, **ONE_MPI_PROCESS)
