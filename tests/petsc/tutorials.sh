#!/usr/bin/env bash
# PETSc's unchanged tutorials load the library and must reach the value that TAO's own Newton solver finds.
# Usage: tutorials.sh MPIEXEC LIBRARY MINSURF2 JBEARING2
set -euo pipefail
mpiexec=$1 library=$2 minsurf2=$3 jbearing2=$4

# Which pair of options sets the size depends on the tutorial and on PETSc's version.
run() { timeout 120 "$mpiexec" -n "$1" "${@:2}" -mx 30 -my 22 -da_grid_x 30 -da_grid_y 22; }
mlopt() { run "$@" -dll_append "$library" -tao_type mlopt; }
expect() { grep -Eq -- "$1" <<<"$output" || { printf 'No "%s" in:\n%s\n' "$1" "$output" && exit 1; }; }

# compare PROGRAM TAO-TYPE OPTIONS...: mlopt on 1, 2 and 3 processes, with one of the options for each.
compare() {
  local program=$1 processes=0 options reference
  output=$(run 1 "$program" -tao_type "$2" -tao_gatol 1e-10 -tao_grtol 0 -tao_view)
  expect 'Solution converged'
  reference=$(grep -m 1 -o 'Objective value=.*' <<<"$output")
  for options in "${@:3}"; do
    # shellcheck disable=SC2086
    output=$(mlopt $((++processes)) "$program" $options -tao_view -tao_converged_reason)
    expect 'TAO +solve converged due to CONVERGED_G'
    expect 'coarsening: geometric'
    expect "$reference\$"
  done
}

compare "$minsurf2" nls -help '-random 1' '-start 0'
compare "$jbearing2" tron -tao_mf_hessian -test_getdiagonal -testmonitor
expect '^iteration=0'
output=$(mlopt 1 "$jbearing2" -help -tao_monitor -tao_mlopt_method RMTR)
expect '-tao_mlopt_solution_rtol:? <'
expect '1 TAO, +Function value'
