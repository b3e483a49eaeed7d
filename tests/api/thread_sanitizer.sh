#!/usr/bin/env bash
# thread_sanitizer.sh FOLDER: builds the test of concurrent solvers there under ThreadSanitizer, and runs it.
cd "$(dirname "$0")/../.."
source scripts/common.sh

configure "$1" -DMLOPT_SANITIZE=thread -DMLOPT_UNITY=ON -DMLOPT_WITH_PETSC=OFF -DMLOPT_WITH_FORTRAN=OFF \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_{C,CXX}_FLAGS_DEBUG="-O0 -g1"
cmake --build "$1" --parallel "$jobs" --target api_concurrent
# The sanitizer cannot see how OpenMP and OpenBLAS synchronize their own threads, and needs a fixed address layout.
fixed_layout=(setarch -R)
"${fixed_layout[@]}" true 2>/dev/null || fixed_layout=()
OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 TSAN_OPTIONS=halt_on_error=1 \
  "${fixed_layout[@]}" "$1/tests/api/api_concurrent" posix
