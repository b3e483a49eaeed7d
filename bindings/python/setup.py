"""Builds libmlopt from the surrounding checkout with CMake, and puts it inside the package.

CMAKE_ARGS adds arguments for CMake, such as -DCMAKE_PREFIX_PATH=... for a CHOLMOD in an unusual place.
"""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]
HEADER = ROOT / "include" / "mlopt.h"


class BuildLibrary(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + ".so"

    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            raise SystemExit("Building libmlopt needs CMake, a C++20 compiler, CHOLMOD and OpenBLAS. On Debian: "
                             "apt-get install g++ cmake ninja-build libsuitesparse-dev libopenblas-dev")
        build = ROOT / "build-python"
        environment = dict(os.environ)
        if shutil.which("ninja"):
            environment.setdefault("CMAKE_GENERATOR", "Ninja")
        if shutil.which("ccache"):
            environment.setdefault("CMAKE_CXX_COMPILER_LAUNCHER", "ccache")
            environment["CCACHE_BASEDIR"] = str(ROOT)
        environment.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        left_out = "BUILD_TESTING", "MLOPT_BUILD_EXAMPLES", "MLOPT_WITH_FORTRAN", "MLOPT_WITH_PETSC"
        options = [f"-D{part}=OFF" for part in left_out] + shlex.split(environment.get("CMAKE_ARGS", ""))
        subprocess.run(["cmake", "-S", ROOT, "-B", build, *options], env=environment, check=True)
        subprocess.run(["cmake", "--build", build, "--target", "mlopt"], env=environment, check=True)

        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "libmlopt.so", target)
        shutil.copy(ROOT / "LICENSE", target.parent)


class WheelForAnyPython(bdist_wheel):
    """The library is loaded by ctypes, so the wheel is tied to the platform only."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


if not HEADER.exists():
    raise SystemExit("This package is built inside a checkout of mlopt, from its folder bindings/python.")
setup(
    version=".".join(re.findall(r"#define MLOPT_VERSION_\w+ (\d+)", HEADER.read_text())),
    ext_modules=[Extension("mlopt.libmlopt", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)
