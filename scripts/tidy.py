"""Runs clang-tidy on sources, in batches, since nearly all of its time goes into the system headers.

Usage: tidy.py BUILD-FOLDER JOBS < list of sources
"""

import json
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from batches import ROOT, make_batches

Flags = tuple[str, ...]


def read_flags(build: Path) -> dict[Path, Flags]:
    """The flags that change the meaning of each source of a build."""
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags[Path(entry["file"]).resolve()] = tuple(
            word for word in words if word.startswith(("-I", "-isystem", "-D", "-std", "-fopenmp", "-m")))
    return flags


def findings(sources: list[Path], flags: Flags) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=sources[0].suffix) as joined:
        joined.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in sources)
        joined.flush()
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", joined.name, "--", "-w", *flags]
        result = subprocess.run(command, capture_output=True, text=True)
    if len(sources) > 1 and "[clang-diagnostic-error]" in result.stdout:
        # Either a clash that the batching did not foresee, or a true error, which the halves will show again.
        half = len(sources) // 2
        return findings(sources[:half], flags) + findings(sources[half:], flags)
    return "" if result.returncode == 0 else result.stdout or result.stderr or f"clang-tidy died on {sources}\n"


def main() -> int:
    flags = read_flags(Path(sys.argv[1]))
    alike: dict[Flags, list[Path]] = defaultdict(list)
    unbuilt = []
    for name in sys.stdin.read().splitlines():
        source = Path(name).resolve()
        if source in flags:
            alike[flags[source]].append(source)
        else:
            unbuilt.append(name)
    if unbuilt:
        print("Not in this build, so not checked:", *unbuilt)

    tasks = []
    for shared, sources in alike.items():
        tasks += [(batch, shared) for batch in make_batches([s for s in sources if s.suffix == ".cpp"])]
        tasks += [([source], shared) for source in sources if source.suffix == ".c"]
    tasks.sort(key=lambda task: -len(task[0]))
    with ThreadPoolExecutor(int(sys.argv[2])) as pool:
        report = "".join(pool.map(lambda task: findings(*task), tasks))
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
