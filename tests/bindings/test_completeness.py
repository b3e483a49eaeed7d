"""Each binding reaches every call and constant of mlopt.h."""

import re
from pathlib import Path

import mlopt

ROOT = Path(__file__).resolve().parents[2]
HEADER = (ROOT / "include/mlopt.h").read_text()
CALLS = set(re.findall(r"^\w[\w ]* \*?(mlopt_\w+)\(", HEADER, re.M))


def code(pattern: str, comment: str) -> str:
    return re.sub(comment + ".*", "", "".join(file.read_text() for file in ROOT.glob("bindings/" + pattern)))


def constants(text: str) -> dict[str, int]:
    return {name: int(value) for name, value in re.findall(r"\b(MLOPT_\w+) = (-?\d+)", text)}


def test_fortran_declares_and_uses_every_call() -> None:
    text = code("fortran/*.f90", "!")
    assert set(re.findall(r'name="(mlopt_\w+)"', text)) == CALLS
    used = re.findall(r"(?<!function )(?<!subroutine )\bc_(\w+)\(", text)
    assert CALLS - {"mlopt_" + name for name in used} == set()


def test_fortran_has_every_constant() -> None:
    assert constants(code("fortran/*.f90", "!")) == constants(HEADER)


def test_cpp_uses_every_call() -> None:
    assert CALLS - set(re.findall(r"mlopt_\w+", code("cpp/**/*.hpp", "//"))) == {"mlopt_set_last_error"}


def test_python_uses_every_call() -> None:
    # Python widens indices itself, and raises its own errors.
    needless = {call for call in CALLS if call.endswith("_i32")} | {"mlopt_set_last_error"}
    assert CALLS - set(re.findall(r"lib\.(mlopt_\w+)", code("python/mlopt/*.py", "#"))) == needless


def test_python_has_every_status_and_active_state() -> None:
    statuses = {name: value for name, value in constants(HEADER).items() if re.search("SUCCESS|STOP|ERROR", name)}
    assert {"MLOPT_" + status.name: status.value for status in mlopt.Status} == statuses
    states = {name: value for name, value in constants(HEADER).items() if "ACTIVE" in name}
    assert {"MLOPT_ACTIVE_" + state.name: state.value for state in mlopt.Active} == states
