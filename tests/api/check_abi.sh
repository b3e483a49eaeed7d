#!/usr/bin/env bash
# check_abi.sh LIBRARY [--update]: fails if the interface differs from libmlopt.abi by anything but an addition.
#
# A release build has no debug information, so abidiff is given a stub with an empty body for each call in mlopt.h.
# The compiler holds the library's definitions to that header, and the two must export the same names.
set -euo pipefail
library=$(realpath "$1")
here=$(realpath "$(dirname "$0")")
header=$here/../../include/mlopt.h
baseline=$here/libmlopt.abi
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
soname=$(readelf -d "$library" | sed -n 's/.*(SONAME).*\[\(.*\)\]/\1/p')

# make_stub [SED-SCRIPT]: stub.so, from the header as edited by the script.
make_stub() {
  sed -e "${1:-}" "$header" | sed -E '/^(int|void|const char) \*?mlopt_/{:more;/;$/!{N;bmore};s/;$/ {}/}' >stub.c
  "${CC:-cc}" -w -g -fdebug-prefix-map="$work"=. -shared -fPIC -Wl,-soname,"$soname" stub.c -o stub.so
}
compatible() { abidiff --no-architecture --no-added-syms --harmless "$baseline" stub.so; }
exports() { nm -D --defined-only --without-symbol-versions "$1" | awk '$2 != "A" {print $3}'; }

make_stub
diff <(exports stub.so) <(exports "$library")
if [[ ${2:-} == --update ]]; then
  abidw --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed stub.so >"$baseline"
fi
compatible

# The check itself must pass an addition, and catch a removal, a narrower argument and a changed callback.
make_stub 's/^int mlopt_minimize(/int mlopt_added(void);\n&/'
compatible >/dev/null
for break in '/^int mlopt_minimize(/d' 's/create(int64_t n/create(int n/' 's/monitor_fn)(int64_t/monitor_fn)(int/'; do
  make_stub "$break"
  if compatible >/dev/null; then
    echo "abidiff did not notice $break" >&2
    exit 1
  fi
done
