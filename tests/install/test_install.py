"""What `cmake --install` gives, used from outside the checkout."""

import re
import shutil
from pathlib import Path

import pytest

from user import ROOT, SURFACE, Install, assert_is_the_minimal_surface, run

OBSTACLE = ROOT / "examples/petsc/obstacle.c"


@pytest.mark.parametrize("language", SURFACE)
def test_every_language_finds_the_same_surface(install: Install, tmp_path: Path, language: str) -> None:
    assert_is_the_minimal_surface(install.run_program(Path(shutil.copy(SURFACE[language], tmp_path))))


def test_find_package(install: Install, tmp_path: Path) -> None:
    for file in [*SURFACE.values(), OBSTACLE, ROOT / "tests/install/consumer/CMakeLists.txt"]:
        shutil.copy(file, tmp_path)
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={install.prefix}")
    run("cmake", "--build", tmp_path / "build")
    with_fortran = install.library.with_name("libmlopt_fortran.so").exists()
    for language in ["c", "cpp"] + ["fortran"] * with_fortran:
        assert_is_the_minimal_surface(run(tmp_path / "build" / f"from_{language}"))


def test_the_installed_fortran_source_replaces_the_module(install: Install, tmp_path: Path) -> None:
    source = install.pkg_config("mlopt-fortran", "--variable=source")
    run("gfortran", *source, SURFACE["fortran"], *install.pkg_config("mlopt", "--libs"), cwd=tmp_path)
    assert_is_the_minimal_surface(run(tmp_path / "a.out"))


def test_a_petsc_program(install: Install, tmp_path: Path) -> None:
    """It exits with 0 only if it converges."""
    assert install.run_program(Path(shutil.copy(OBSTACLE, tmp_path)))


def test_the_gallery_runs_from_the_install(install: Install) -> None:
    assert "surface" in run(install.prefix / "bin/mlopt-gallery", "--list")


def test_the_soname_is_the_major_version(install: Install) -> None:
    major = install.pkg_config("mlopt", "--modversion")[0].split(".")[0]
    assert f"soname: [libmlopt.so.{major}]" in run("readelf", "--dynamic", install.library, LC_ALL="C")


def test_the_exports_are_the_calls_of_the_header(install: Install) -> None:
    header = (install.prefix / "include/mlopt.h").read_text()
    declared = set(re.findall(r"^\w[\w ]* \*?(mlopt_\w+)\(", header, re.M))
    symbols = run("nm", "--dynamic", "--defined-only", install.library).splitlines()
    assert {line.split()[-1] for line in symbols} == declared


def test_the_library_needs_neither_petsc_nor_mpi(install: Install) -> None:
    needed = [line.split()[0] for line in run("ldd", install.library).splitlines()]
    assert any("cholmod" in name for name in needed)
    assert not [name for name in needed if re.search("petsc|libmpi", name)]
