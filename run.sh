#!/usr/bin/env bash
# ./run.sh [ARGS]   run recipes: `inritsu run [ARGS]`
# ./run.sh test     run the tests; further arguments go to pytest
# ./run.sh check    run ruff and mypy
# ./run.sh publish [EXP]   copy the tables and models of EXP (exp/default) into results/: each set of recipes that it has finished
# ./run.sh setup    only install
# ./run.sh freeze   run the tests, and record the versions that they passed with in constraints.txt
# The first call installs those versions into .venv. Set PYTHON to choose the interpreter.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
venv=$root/.venv

fail() { echo "run.sh: $*" >&2; exit 2; }

find_python() {
  local candidate
  if [ -n "${PYTHON:-}" ]; then set -- "$PYTHON"; else set -- python3 python3.13 python3.12 python3.11; fi
  for candidate; do
    if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then echo "$candidate"; return; fi
  done
  fail "Python 3.11 or later is needed. Install it (apt install python3 python3-venv python3-dev, or brew install python), or set PYTHON to one."
}

setup() {
  local python compiler
  python=$(find_python)
  for compiler in "${CC:-cc}" "${CXX:-c++}"; do
    command -v "${compiler%% *}" >/dev/null ||
      fail "no compiler '$compiler': pysptk and pyworld build from source. Install one (apt install build-essential, or xcode-select --install)."
  done
  "$python" -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))' ||
    fail "Python's headers are missing. Install them (apt install python3-dev)."
  echo "run.sh: installing into .venv; this takes a few minutes, once." >&2
  "$python" -m venv "$venv" || fail "cannot make a virtual environment. Install venv (apt install python3-venv)."
  (cd "$root" && "$venv/bin/python" -m pip install --quiet --constraint constraints.txt --editable '.[dev]') ||
    fail "the install failed; see pip's message above. If a pinned version is not to be had, delete its line in constraints.txt."
  # pip does not compile an editable install, and where Python may not write bytecode each job would.
  "$venv/bin/python" -m compileall -q "$root"/{local,steps,utils}
  echo "$stamp" > "$venv/installed"
}

stamp="$root $(cat "$root/pyproject.toml" "$root/constraints.txt" | cksum || true)"
[ "$(cat "$venv/installed" 2>/dev/null)" = "$stamp" ] || setup

case "${1:-}" in
  setup) ;;
  test) shift; cd "$root"; exec "$venv/bin/python" -P -m pytest --numprocesses auto --dist loadfile --no-loadscope-reorder "$@" ;;
  freeze)
    "$root/run.sh" test
    {
      echo "# The versions that the tests last passed with. ./run.sh freeze writes this file."
      "$venv/bin/python" -m pip list --format freeze --exclude-editable --exclude pip --exclude setuptools |
        sed 's/+.*//' # A build's tag, such as torch's +cpu, is not to be had everywhere.
    } > "$root/constraints.txt"
    ;;
  publish)
    exp=${2:-exp/default}
    ! grep -qs '^\*\*Synthetic speech' "$exp"/*/7_tables/README.md || fail "$exp is a demo run. Run it with --corpora."
    recipes=$("$venv/bin/python" -P -m inritsu.steps.bench.run_record "$exp" "$root/results")
    for recipe in $recipes; do
      folder=$exp/$recipe
      rm -rf "${root:?}/results/$recipe"
      cp -r "$folder/7_tables" "$root/results/$recipe"
      for model in "$folder/6_weights"{,/all}"/$recipe".{npz,onnx}; do
        [ ! -f "$model" ] || cp "$model" "$root/results/pretrained/"
      done
    done
    ;;
  check)
    cd "$root"
    "$venv/bin/python" -m ruff check .
    "$venv/bin/python" -m ruff format --check .
    # mypy needs the root under its package name.
    links=$(mktemp -d)
    trap 'rm -r "$links"' EXIT
    ln -s "$root" "$links/inritsu"
    cd "$links"
    "$venv/bin/python" -m mypy --config-file "$root/pyproject.toml" --cache-dir "$root/.mypy_cache" -p inritsu
    ;;
  *) exec "$venv/bin/python" -P -m inritsu run "$@" ;;
esac
