# Sourced by the other scripts: moves to the top of the checkout, and defines how to install and to build.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
# With ccache from the start, a later script does not compile the library a second time.
library_packages=(g++ cmake ninja-build ccache pkg-config libsuitesparse-dev libopenblas-dev)

# need PACKAGE...: installs the Debian packages that are missing. Another system gets the list.
need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This needs your system's counterparts of these Debian packages: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing the missing packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq || echo "The package lists could not all be updated; trying those at hand."
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE-ARGUMENT...]. Uses ccache, and in a new folder Ninja, where they exist.
configure() {
  if command -v ninja >/dev/null; then
    export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
  fi
  if command -v ccache >/dev/null; then
    export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD
  fi
  cmake -S . -B "$@"
}

# build_and_test FOLDER [CMAKE-ARGUMENT...]
build_and_test() {
  configure "$@" -DBUILD_TESTING=ON
  cmake --build "$1" --parallel "$jobs"
  # The tests share the cores, so idle OpenMP threads must sleep, not spin.
  OMP_WAIT_POLICY=passive ctest --test-dir "$1" --parallel "$jobs" --output-on-failure --no-tests=error
}
