"""Groups C++ sources that can be compiled as one, so that the headers they share are parsed once.

Two sources stay apart if one of them declares a name that means something else to the other. Declarations are
recognized by their layout: clang-format starts those of a namespace in the first column.

Usage: batches.py SOURCE...   prints the number of each source's batch, as a CMake list
"""

import functools
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_LINES = 3000  # keeps several cores busy, and the compiler's memory small

TYPE = re.compile(r"^(?:struct|class|union|enum(?: class)?|concept|#define) (\w+)\b(?!::)", re.M)
OTHER_NAME = re.compile(r"^(?!namespace|template|using namespace)[\w\[][^=({\n]*?[ *&](\w+)(?:[({\[;]| =)", re.M)
ATTRIBUTE = re.compile(r"__attribute__\(\(.*?\)\)+ ?|alignas\(\w+\) ")
INCLUDE = re.compile(r'^#include "(.+)"', re.M)


@functools.cache
def declared_names(file: Path) -> frozenset[str]:
    text = ATTRIBUTE.sub("", file.read_text())
    return frozenset(TYPE.findall(text) + OTHER_NAME.findall(text))


def headers_of(source: Path) -> set[Path]:
    """The project's headers that a source includes, directly or not."""
    found: set[Path] = set()
    unread = [source]
    while unread:
        file = unread.pop()
        for name in INCLUDE.findall(file.read_text()):
            places = (folder / name for folder in (file.parent, ROOT / "src", ROOT / "tests", ROOT / "examples"))
            header = next((place.resolve() for place in places if place.is_file()), None)
            if header and header not in found:
                found.add(header)
                unread.append(header)
    return found


class Batch:
    def __init__(self, source: Path):
        self.sources = [source]
        self.lines = source.read_text().count("\n")
        self.own = set(declared_names(source))
        self.included = set().union(*map(declared_names, headers_of(source)))
        self.private = self.own - self.included

    def accepts(self, other: "Batch") -> bool:
        clash = self.own & other.own or self.private & other.included or self.included & other.private
        return not clash and self.lines + other.lines <= MOST_LINES

    def absorb(self, other: "Batch") -> None:
        self.sources += other.sources
        self.lines += other.lines
        self.own |= other.own
        self.included |= other.included
        self.private |= other.private


def make_batches(sources: list[Path]) -> list[list[Path]]:
    batches: list[Batch] = []
    for single in map(Batch, sorted(sources)):
        home = next((batch for batch in batches if batch.accepts(single)), None)
        if home:
            home.absorb(single)
        else:
            batches.append(single)
    return [batch.sources for batch in batches]


if __name__ == "__main__":
    files = [Path(argument).resolve() for argument in sys.argv[1:]]
    numbers = {source: number for number, batch in enumerate(make_batches(files)) for source in batch}
    print(";".join(str(numbers[file]) for file in files), end="")
