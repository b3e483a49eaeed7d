"""Turns the benchmark's results into the tables of docs/performance.md and its plot.

Usage: report.py RESULTS.json
"""

import json
import re
import sys
from pathlib import Path
from typing import Any, Callable

Result = dict[str, Any]  # of one solve
Record = dict[str, Any]  # of one row, with a Result for each column
Cells = list[list[str]]

DOCS = Path(__file__).resolve().parents[2] / "docs"
SOLVERS = {"mlopt": "mlopt", "tao": "PETSc TAO", "pfmg": "hypre PFMG"}


def reached(result: Result | None) -> bool:
    return result is not None and bool(result.get("reached"))


def callback_share(result: Result) -> str:
    return f"{100 * result['callback_seconds'] / result['seconds']:.0f}%"


def bytes_each(result: Result) -> str:
    return f"{result['peak_bytes'] / result['unknowns']:.0f}"


def nanoseconds_each(result: Result) -> float:
    return float(1e9 * result["seconds"] / result["unknowns"])


def cell(result: Result | None, text: Callable[[Result], str]) -> str:
    """A figure appears only for a solve that reached the tolerance."""
    if result is None:
        return ""
    if "error" in result:
        return "failed"
    return text(result) if result["reached"] else f"{result['reduction']:.0e} after {result['seconds']:.1f} s"


def seconds(result: Result | None) -> str:
    return cell(result, lambda each: f"{each['seconds']:.3g}")


def ratio(slow: Result | None, fast: Result | None) -> str:
    if slow is None or fast is None or not (reached(slow) and reached(fast)):
        return ""
    return f"{slow['seconds'] / fast['seconds']:.1f}x"


def peers(rows: list[Record]) -> Cells:
    cells = [["Problem", "mlopt, s", "TAO, s", "TAO / mlopt", "PFMG, s", "PFMG / mlopt", "L-BFGS",
              "mlopt in callbacks", "mlopt, bytes", "TAO, bytes"]]
    for row in rows:
        mlopt, tao, pfmg, lbfgs = (row["columns"].get(name) for name in (*SOLVERS, "lbfgs"))
        cells.append([row["title"], seconds(mlopt), seconds(tao), ratio(tao, mlopt),
                      seconds(pfmg), ratio(pfmg, mlopt), seconds(lbfgs),
                      cell(mlopt, callback_share), cell(mlopt, bytes_each), cell(tao, bytes_each)])
    return cells


def by_column(row: Record, text: Callable[[Result], str]) -> str:
    return " · ".join(f"{name}: {cell(result, text)}" for name, result in row["columns"].items())


def scaling(rows: list[Record]) -> Cells:
    return [["Problem", "Size: nanoseconds an unknown"],
            *([row["title"], by_column(row, lambda each: f"{nanoseconds_each(each):.0f}")] for row in rows)]


def threads(rows: list[Record]) -> Cells:
    cells = [["Problem", "One thread, s", "Two threads, s", "Gain"]]
    for row in rows:
        one, two = row["columns"].get("1"), row["columns"].get("2")
        cells.append([row["title"], seconds(one), seconds(two), ratio(one, two)])
    return cells


def work(rows: list[Record]) -> Cells:
    cells = [["Problem", "Reduction", "Size: work", "Most / first"]]
    for row in rows:
        results = list(row["columns"].values())
        known = all(map(reached, results)) and results[0]["work"] > 0
        growth = f"{max(each['work'] for each in results) / results[0]['work']:.2f}" if known else ""
        cells.append([f"`{row['title']}`", f"{row['tolerance']:.0e}",
                      by_column(row, lambda each: f"{each['work']:.0f}"), growth])
    return cells


def kernels(rows: list[Record]) -> Cells:
    names = [name for name in rows[0]["columns"] if name != "triad"]
    return [["Stencil and grid", "Triad, GB/s", *(name.replace("_", " ") for name in names)],
            *([row["title"], f"{row['columns']['triad']['GB/s']:.0f}",
               *(f"{100 * row['columns'][name]['of_triad']:.0f}%" for name in names)] for row in rows)]


def settings(rows: list[Record]) -> Cells:
    return [["Problem", "TAO's method: seconds"], *([row["title"], by_column(row, seconds)] for row in rows)]


TABLES = {"peers": peers, "scaling": scaling, "threads": threads, "kernels": kernels, "work": work,
          "settings": settings}


def rows_of(section: str, results: dict[str, Record]) -> list[Record]:
    return [row for row in results.values() if row["section"] == section]


def table(section: str, results: dict[str, Record]) -> str:
    heading, *body = TABLES[section](rows_of(section, results))
    return "\n".join("| " + " | ".join(line) + " |" for line in [heading, ["---"] * len(heading), *body])


def draw(results: dict[str, Record], path: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "mlopt", "font.size": 9})
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    times, growth = figure.subplots(1, 2, width_ratios=[3, 2])
    rows = rows_of("peers", results)
    for place, (column, label) in enumerate(SOLVERS.items()):
        bars = [(index + 0.28 * (place - 1), row["columns"][column]["seconds"]) for index, row in enumerate(rows)
                if reached(row["columns"].get(column))]
        if bars:
            times.bar_label(times.barh(*zip(*bars), height=0.26, label=label), fmt="%.3g", padding=2, fontsize=7)
    times.set_yticks(range(len(rows)), [row["title"] for row in rows])
    times.set(xlabel="seconds for a cold solve", ylim=(len(rows) - 0.5, -0.5))
    times.margins(x=0.1)
    for row in rows_of("scaling", results):
        points = [(each["unknowns"], nanoseconds_each(each)) for each in row["columns"].values() if reached(each)]
        growth.plot(*zip(*points), marker="o", label=row["title"])
    growth.set(xscale="log", xlabel="unknowns", ylabel="mlopt, nanoseconds an unknown", ylim=(0, None))
    for axes in (times, growth):
        axes.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, columnspacing=1)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata={"Date": None})


def publish(results: dict[str, Record]) -> None:
    """Replaces what stands between <!-- SECTION --> and <!-- end --> in the page."""
    page = DOCS / "performance.md"
    text = page.read_text()
    for section in TABLES:
        if rows_of(section, results):
            between_marks = f"(?s)(?<=<!-- {section} -->\n).*?(?=<!-- end -->)"
            text = re.sub(between_marks, f"\n{table(section, results)}\n\n", text, count=1)
    page.write_text(text)
    draw(results, DOCS / "performance.svg")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    publish(json.loads(Path(sys.argv[1]).read_text()))
