"""What CMake makes of the tools that it finds."""

import shutil
from pathlib import Path

import pytest

from user import ROOT, run


@pytest.mark.skipif(not shutil.which("mpicc"), reason="without MPI every PETSc is left out")
@pytest.mark.parametrize("settings, used", [("REAL_DOUBLE", "ON"), ("REAL_DOUBLE COMPLEX", "OFF"),
                                            ("REAL_SINGLE", "OFF")])
def test_only_a_petsc_with_real_doubles_is_used(tmp_path: Path, settings: str, used: str) -> None:
    (tmp_path / "petscconf.h").write_text("".join(f"#define PETSC_USE_{name} 1\n" for name in settings.split()))
    (tmp_path / "PETSc.pc").write_text(f"Name: PETSc\nDescription: Fake\nVersion: 3.18.0\nCflags: -I{tmp_path}\n")
    left_out = [f"-D{part}=OFF" for part in ("BUILD_TESTING", "MLOPT_BUILD_EXAMPLES", "MLOPT_WITH_FORTRAN")]
    assert f"PETSc {used}," in run("cmake", "-S", ROOT, "-B", tmp_path / "build", *left_out,
                                   PKG_CONFIG_PATH=tmp_path)
