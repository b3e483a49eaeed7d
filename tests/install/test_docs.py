"""Every block of C, C++, Fortran or Python in the README and the docs is a whole program, and exits with 0."""

import re
from pathlib import Path

import pytest

from user import ROOT, Install

SUFFIXES = {"c": ".c", "cpp": ".cpp", "c++": ".cpp", "fortran": ".f90", "python": ".py"}


def blocks() -> dict[str, tuple[str, str]]:
    found = {}
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")]):
        text = page.read_text()
        for block in re.finditer(r"^```(\S*)\n(.*?)^```$", text, re.M | re.S):
            line = text.count("\n", 0, block.start()) + 1
            if block[1] in SUFFIXES:
                found[f"{page.name}:{line}"] = block[1], block[2]
    return found


BLOCKS = blocks()


def test_every_language_has_an_example() -> None:
    assert {SUFFIXES[language] for language, _ in BLOCKS.values()} == set(SUFFIXES.values())


@pytest.mark.parametrize("place", BLOCKS)
def test_example(install: Install, tmp_path: Path, place: str) -> None:
    language, code = BLOCKS[place]
    source = tmp_path / ("example" + SUFFIXES[language])
    source.write_text(code)
    install.run_program(source)
