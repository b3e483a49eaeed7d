"""Times cold solves by mlopt and its peers, and writes the results as JSON."""

import argparse
import json
import os
import platform
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import report
from cases import ROWS, Row, Run

DEFAULT_SECTIONS = ["peers", "scaling", "threads", "kernels", "work"]
# MPI talks through shared memory and the loopback interface only.
MPI_RUN = ("mpirun --allow-run-as-root --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "
           "--bind-to core:overload-allowed").split()


def launch(run: Run, tolerance: float, options: argparse.Namespace) -> report.Result:
    command = [str(options.build / "bench" / "peers" / f"bench_{run.program}"), f"gradient_rtol={tolerance}"]
    if run.program != "pfmg":
        command.append(f"max_seconds={options.max_seconds}")
    command += run.arguments.split()
    environment = dict(os.environ, OMP_NUM_THREADS=str(run.cores), OPENBLAS_NUM_THREADS="1")
    if run.huge_pages:
        environment["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"
    patience = int(10 + 2 * options.max_seconds)
    if run.program != "mlopt":
        command = [*MPI_RUN, "--timeout", str(patience), "-n", str(run.cores), *command]
        environment["OMP_NUM_THREADS"] = "1"
    try:
        done = subprocess.run(command, env=environment, capture_output=True, text=True, stdin=subprocess.DEVNULL,
                              timeout=patience + 10, check=False)
    except (OSError, subprocess.TimeoutExpired) as error:
        return {"error": str(error)}
    if done.returncode != 0:
        return {"error": f"{' '.join(command)} ended with {done.returncode}: {done.stdout}{done.stderr}"}
    sys.stderr.write(done.stderr)
    result: report.Result = json.loads(done.stdout.splitlines()[-1])
    result["reached"] = result["reduction"] <= tolerance
    return result


def measure(run: Run, row: Row, options: argparse.Namespace) -> report.Result:
    """The fastest of several solves, each in a new process. One that fails or falls short is not repeated."""
    results = []
    for _ in range(options.repeats if run.repeated else 1):
        result = launch(run, row.tolerance, options)
        if not result.get("reached"):
            return result
        results.append(result)
    return min(results, key=lambda each: float(each["seconds"]))


def measure_kernels(build: Path) -> dict[str, report.Record]:
    """One row for each grid, from Google Benchmark's names of the form GRID/KERNEL/..."""
    done = subprocess.run([str(build / "bench" / "kernels" / "bench_kernels"), "--benchmark_format=json"],
                          env=dict(os.environ, OMP_NUM_THREADS="2"), stdout=subprocess.PIPE, text=True, check=True)
    rows: dict[str, report.Record] = {}
    for result in json.loads(done.stdout)["benchmarks"]:
        grid, kernel, *_ = result["name"].split("/")
        row = rows.setdefault(f"kernels/{grid}", {"section": "kernels", "title": grid, "columns": {}})
        row["columns"][kernel] = {name: result[name] for name in ("GB/s", "of_triad")}
    return rows


def describe(result: report.Result) -> str:
    if "error" in result:
        return f"FAILED: {result['error']}"
    return (f"{result['seconds']:8.4f} s, {report.callback_share(result):>4} in callbacks, "
            f"{report.bytes_each(result):>5} B/unknown, {result['iterations']:3g} iterations, "
            f"work {result['work']:6.1f}, reduction {result['reduction']:.1e}"
            + ("" if result["reached"] else " (short)"))


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    return next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.machine())


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__,
                                     epilog="Rows: " + " ".join(f"{row.section}/{row.name}" for row in ROWS))
    parser.add_argument("rows", nargs="*", default=DEFAULT_SECTIONS,
                        help=f"sections, or rows as SECTION/NAME (default: {' '.join(DEFAULT_SECTIONS)})")
    parser.add_argument("--columns", nargs="+", metavar="NAME", help="only these solvers or sizes, such as mlopt")
    parser.add_argument("--repeats", type=int, default=3, help="solves of which the fastest counts (default: 3)")
    parser.add_argument("--max-seconds", type=float, default=40, help="the limit on one solve (default: 40)")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--results", type=Path, default=Path("build/benchmark.json"),
                        help="the file whose rows are replaced by those that run (default: build/benchmark.json)")
    parser.add_argument("--publish", action="store_true", help="then redraw docs/performance.md and its plot")
    options = parser.parse_args()
    for name in options.rows:
        if name != "kernels" and not any(name in (row.section, f"{row.section}/{row.name}") for row in ROWS):
            parser.error(f"there is no section or row {name}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    return options


def main() -> int:
    options = parse_options()
    start = time.monotonic()
    stored: dict[str, Any] = json.loads(options.results.read_text()) if options.results.exists() else {}
    fresh = {}
    measured: dict[tuple[str, Run, float], report.Result] = {}  # some rows share a command
    sound = True
    for row in ROWS:
        key = f"{row.section}/{row.name}"
        runs = [run for run in row.runs if not options.columns or run.column in options.columns]
        if not runs or (row.section not in options.rows and key not in options.rows):
            continue
        columns = {}
        for run in runs:
            command = (row.section, run, row.tolerance)
            if command not in measured:
                measured[command] = measure(run, row, options)
            columns[run.column] = result = measured[command]
            print(f"{key:22} {run.column:6} {describe(result)}", flush=True)
            sound &= "error" not in result and (result["reached"] or run.column == "lbfgs")
        fresh[key] = {"section": row.section, "title": row.title, "tolerance": row.tolerance, "columns": columns}
        # A row is stored whole or not at all, so that each ratio comes from one run.
        if len(runs) == len(row.runs):
            stored[key] = fresh[key] | {"hardware": hardware()}
            options.results.write_text(json.dumps(stored, indent=1) + "\n")
    if "kernels" in options.rows:
        kernels = measure_kernels(options.build)
        fresh |= kernels
        stored |= kernels
        options.results.write_text(json.dumps(stored, indent=1) + "\n")
    for section in report.TABLES:
        if any(row["section"] == section for row in fresh.values()):
            print("\n" + report.table(section, fresh))
    print(f"\n{time.monotonic() - start:.0f} s in all")
    if options.publish:
        report.publish(stored)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
