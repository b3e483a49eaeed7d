#!/usr/bin/env python3
"""Runs PETSc's unchanged tutorials minsurf2 and jbearing2 with the TAO type mlopt and with TAO's own solvers.

counts: mlopt's iterations by mesh and number of processes.
times:  the seconds of TaoSolve, for mlopt and for TAO's Newton solvers with BoomerAMG.

First build the targets mlopt_petsc, tao_minsurf2 and tao_jbearing2.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

# Each TAO type with the prefix of its linear solver. PETSc's default for hypre is BoomerAMG.
PEERS = {
    "minsurf2": {"nls": "tao_nls_", "ntr": "tao_ntr_", "ntl": "tao_ntl_"},
    "jbearing2": {"tron": "", "bnls": "tao_bnk_", "bntr": "tao_bnk_", "bntl": "tao_bnk_"},
}

ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}


@dataclass
class Run:
    iterations: int
    inner_iterations: int
    objective: str
    seconds: float
    reason: str


def last(pattern: str, output: str) -> str:
    """TAO shows a nested solver's figures before its own."""
    found: list[str] = re.findall(pattern, output, re.MULTILINE)
    if not found:
        raise SystemExit(f"no match for {pattern} in:\n{output}")
    return found[-1]


def solve(build: Path, tutorial: str, size: int, processes: int, options: list[str], limit: int) -> Run | None:
    """None if the program ran into the time limit."""
    command = ["timeout", str(limit), "mpirun", "-n", str(processes), str(build / f"examples/petsc/tao_{tutorial}")]
    for option in ("-mx", "-my", "-da_grid_x", "-da_grid_y"):  # which pair is read depends on PETSc's version
        command += [option, str(size)]
    command += ["-tao_view", "-tao_converged_reason", "-log_view", *options]
    done = subprocess.run(command, env=os.environ | ENVIRONMENT, capture_output=True, text=True)
    if done.returncode == 124:
        return None
    output = done.stdout + done.stderr
    if "hypre" in options:
        last("BoomerAMG", output)
    return Run(
        int(last(r"TAO +solve .* iterations? (\d+)", output)),
        int(last(r"(?:total KSP|inner) iterations: (\d+)", output)),
        last(r"Objective value=(\S+)", output),
        float(last(r"^TaoSolve +\d+ +\S+ +(\S+)", output)),
        last(r"TAO +solve .* due to (\S+)", output),
    )


def mlopt_options(build: Path) -> list[str]:
    return ["-dll_append", str((build / "libmlopt_petsc.so").resolve()), "-tao_type", "mlopt"]


def print_counts(arguments: argparse.Namespace, tutorial: str) -> None:
    for size in arguments.sizes or [100, 300, 1000]:
        for processes in arguments.processes or [1, 2, 4]:
            run = solve(arguments.build, tutorial, size, processes, mlopt_options(arguments.build), arguments.limit)
            result = "out of time"
            if run:
                result = f"{run.iterations:3} iterations, {run.inner_iterations:3} inner, f = {run.objective}, "
                result += run.reason
            print(f"{tutorial:9} {size:4}^2 on {processes}: {result}", flush=True)


def print_times(arguments: argparse.Namespace, tutorial: str) -> None:
    solvers = {"mlopt": mlopt_options(arguments.build)}
    for name, prefix in PEERS[tutorial].items():
        solvers[name] = ["-tao_type", name, f"-{prefix}pc_type", "hypre", "-tao_max_it", "10000"]
    for size in arguments.sizes or [1000]:
        for processes in arguments.processes or [2]:
            for name, options in solvers.items():
                if arguments.solvers and name not in arguments.solvers:
                    continue
                run = solve(arguments.build, tutorial, size, processes, options, arguments.limit)
                result = f"stopped after {arguments.limit} s"
                if run:
                    result = f"{run.seconds:6.2f} s, {run.iterations:3} iterations, f = {run.objective}, "
                    result += run.reason
                print(f"{tutorial:9} {size:4}^2 on {processes}, {name:5}: {result}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["counts", "times"])
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--tutorials", nargs="+", choices=list(PEERS), default=list(PEERS))
    parser.add_argument("--sizes", nargs="+", type=int, help="nodes along each side")
    parser.add_argument("--processes", nargs="+", type=int)
    parser.add_argument("--solvers", nargs="+", help="for times: mlopt or TAO types; all if not given")
    parser.add_argument("--limit", type=int, default=600, help="seconds for each run")
    arguments = parser.parse_args()
    for tutorial in arguments.tutorials:
        (print_counts if arguments.table == "counts" else print_times)(arguments, tutorial)


if __name__ == "__main__":
    main()
