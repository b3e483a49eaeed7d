"""The public names of the bindings and of libmlopt_petsc are those in the lists beside this file.

Add to a list, but never change or remove a released line."""

import enum
import gzip
import inspect
import os
import re
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import mlopt
from mlopt._model import Structure

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
BUILD = Path(os.environ["MLOPT_BUILD"])


def expect_listed(list_name: str, offered: Iterable[str]) -> None:
    released, offered = set((HERE / list_name).read_text().splitlines()), set(offered)
    assert not released - offered, "these were released, and are gone or changed"
    assert not offered - released, f"these are new: hide them, or add them to {list_name}"


def built(pattern: str) -> Path:
    return next(BUILD.glob(pattern), None) or pytest.skip(f"this build has no {pattern}")


def symbols(binary: Path, which: str) -> list[str]:
    listing = subprocess.run(["nm", "--dynamic", which, binary], check=True, capture_output=True, text=True).stdout
    return [line.split()[-1] for line in listing.splitlines()]


def signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters]))


def python_members(name: str, kind: type) -> Iterator[str]:
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
        return
    yield f"class {name}({', '.join(base.__name__ for base in kind.__bases__)})"
    for member, value in vars(kind).items():
        if member == "__init__" or not member.startswith("_"):
            yield f"{name}.{member}{signature(value) if callable(value) else ''}"


def python_names() -> Iterator[str]:
    for name, value in vars(mlopt).items():
        if not name.startswith("_"):
            yield from python_members(name, value) if isinstance(value, type) else [name + signature(value)]
    yield "**structure" + signature(Structure)

    problem = mlopt.Problem(1)
    problem.set_quadratic([[1]])
    solver = mlopt.Solver(problem)
    for name, instance in ("Problem", problem), ("Solver", solver), ("Error", mlopt.Error("")):
        yield from (f"{name}.{member}" for member in vars(instance) if not member.startswith("_"))
    results = {"minimize": mlopt.minimize(lambda x: (x @ x, 2 * x), [1], jac=True, bounds=(0, 2)),
               "trust_region_step": mlopt.trust_region_step([[1]], [1], 1),
               "smallest_eigenpair": mlopt.smallest_eigenpair([[1]]),
               "Solver.minimize": solver.minimize(np.ones(1)),
               "describe_options": mlopt.describe_options()["method"],
               "describe_statistics": mlopt.describe_statistics()["method"]}
    yield from (f"{name} gives {field}" for name, result in results.items() for field in result)


def test_python() -> None:
    expect_listed("python.txt", python_names())
    assert set(mlopt.__all__) == {name for name in vars(mlopt) if not name.startswith("_")}


def test_fortran() -> None:
    """What `use mlopt` brings in, and the symbols that frozen.f90 is linked to."""
    module = built("bindings/fortran/modules/mlopt.mod").read_bytes()
    if not module.startswith(b"\x1f\x8b"):
        pytest.skip("only gfortran's modules can be read")
    # The third section lists the generic names, and the last all others. The compiler's own begin otherwise.
    sections = gzip.decompress(module).decode().rstrip().split("\n\n")
    names = re.findall(r"'([a-z]\w*)'", sections[2] + sections[-1])
    program = built("tests/bindings/frozen_fortran")
    linked = [name for name in symbols(program, "--undefined-only") if "mlopt" in name]
    expect_listed("fortran.txt", [name for name in names if not name.startswith("mlopt_internal_")] + linked)


def test_cpp() -> None:
    """frozen.cpp holds the names to their meanings. This finds one that has become public by accident."""
    text = "".join(file.read_text() for file in ROOT.glob("bindings/cpp/**/*.hpp"))
    text = re.sub(r"^namespace detail \{.*?^\}  // namespace detail", "", text, flags=re.M | re.S)
    text = re.sub(r"^ private:.*?^\};", "", text, flags=re.M | re.S)
    types = re.findall(r"^(?:class|struct|enum class|using) (?:\[\[\w+\]\] )?(\w+)", text, re.M)
    functions = re.findall(r"^(?:  )?\w[\w:<> ]* \*?(\w+)\((?![^{\n]*\);$)", text, re.M)
    expect_listed("cpp.txt", set(types + functions) - {"bool"})


def test_petsc() -> None:
    """The exports, and the header's declarations of them."""
    header = (ROOT / "include/mlopt_petsc.h").read_text()
    declared = re.findall(r"^(?:#define TAO.*|\w[^;{\n]*\([^;{]*;)", header, re.M)
    exported = symbols(built("libmlopt_petsc.so"), "--defined-only")
    expect_listed("petsc.txt", [" ".join(line.split()) for line in declared] + exported)
