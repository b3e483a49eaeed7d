"""The README and the docs: their programs run, their links lead somewhere, and the names in them exist."""

import re
from pathlib import Path

import pytest

import mlopt
from user import ROOT, Install

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
SUFFIXES = {"c": ".c", "cpp": ".cpp", "fortran": ".f90", "python": ".py"}
NOT_PROGRAMS = {"sh", "cmake", "text"}
BLOCK = re.compile(r"^```(\S*)\n(.*?)^```$", re.M | re.S)
# Names that belong to other software, or that hold a placeholder.
NOT_OURS = re.compile(r"(TAO|PETSC|OMP|OPENBLAS|GLIBC|LD|PKG|CMAKE)_.*|tao_.*|.*_(NAME|k|)|_.*")


def programs() -> dict[str, tuple[str, str]]:
    found = {}
    for name, page in PAGES.items():
        text = page.read_text()
        for block in BLOCK.finditer(text):
            line = text.count("\n", 0, block.start()) + 1
            if block[1] not in NOT_PROGRAMS:
                found[f"{name}:{line}"] = block[1], block[2]
    return found


def prose(page: Path) -> str:
    return BLOCK.sub("", page.read_text())


def quoted(page: Path) -> list[str]:
    return re.findall(r"`([^`]+)`", prose(page))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def words(*patterns: str) -> set[str]:
    files = [file for pattern in patterns for file in ROOT.glob(pattern)]
    return {word for file in files for word in [file.stem, *re.findall(r"\w+", file.read_text())]}


PROGRAMS = programs()


def test_every_language_has_an_example() -> None:
    assert {language for language, _ in PROGRAMS.values()} == set(SUFFIXES)


@pytest.mark.parametrize("place", PROGRAMS)
def test_example(install: Install, tmp_path: Path, place: str) -> None:
    language, code = PROGRAMS[place]
    source = tmp_path / ("example" + SUFFIXES[language])
    source.write_text(code)
    install.run_program(source)


def test_the_readme_links_every_page() -> None:
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", prose(PAGES["README.md"]))) == set(PAGES) - {"README.md"}


@pytest.mark.parametrize("name", PAGES)
def test_links(name: str) -> None:
    page = PAGES[name]
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', prose(page)):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@pytest.mark.parametrize("name", PAGES)
def test_what_is_called_an_option_or_a_statistic_is_one(name: str) -> None:
    known = {"option": mlopt.describe_options(), "statistic": mlopt.describe_statistics()}
    for kind, names in re.findall(r"\b(option|statistic)s?((?:,?(?: and|\s)+`[a-z_]+`)+)", prose(PAGES[name])):
        assert set(re.findall(r"`(\w+)`", names)) <= set(known[kind])


@pytest.mark.parametrize("name", sorted(set(PAGES) - {"python.md"}))  # where name=value is a keyword argument
def test_the_library_accepts_each_setting(name: str) -> None:
    commands = [code for language, code in BLOCK.findall(PAGES[name].read_text()) if language == "sh"]
    solver = mlopt.Solver(mlopt.Problem(1))
    for text in quoted(PAGES[name]) + commands:
        for option, value in re.findall(r"(?<!--set )(?<![\w.#-])([a-z_]+)=([\w.+-]+)", text):
            if value != "value":
                solver.set_option(option, value)


@pytest.mark.parametrize("name", PAGES)
def test_each_name_with_an_underscore_exists(name: str) -> None:
    known = words("docs/options.md", "docs/statistics.md", "include/*.h", "bindings/cpp/**/*.hpp", "*.txt",
                  "bindings/fortran/*.f90", "bindings/python/mlopt/*.py", "cmake/*", "tests/*/*.txt",
                  "examples/*/*.txt", "src/petsc/*.txt", "src/methods/auto/*.hpp")
    known |= {word.removeprefix("mlopt_solver_") for word in known}
    if name == "architecture.md":
        known |= words("src/**/*.?pp")
    named = {word for text in quoted(PAGES[name]) for word in re.findall(r"(?<![\w/-])\w*_\w*", text)}
    assert {word for word in named - known if not NOT_OURS.fullmatch(word)} == set()
