#!/usr/bin/env bash
# Builds the Python package's wheel, installs it in a virtual environment, and tests or times it.
# Usage: python.sh test [ARGUMENTS OF pytest] | python.sh bench [CARGO PROFILE]
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
target=$(mkdir -p "${CARGO_TARGET_DIR:-target}" && cd "${CARGO_TARGET_DIR:-target}" && pwd)
task=${1:?usage: python.sh test|bench}
shift
profile=dev
[ "$task" = test ] || profile=${1:-release}
cargo_flags=(--locked --profile "$profile" --features as-tested)

venv=$target/python-venv
[ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
PATH=$venv/bin:$PATH
pip install --quiet --disable-pip-version-check --no-compile --requirement python/requirements-test.txt

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
maturin build "${cargo_flags[@]}" --compatibility linux --out "$scratch"
pip install --quiet --disable-pip-version-check --force-reinstall --no-deps "$scratch"/*.whl

if [ "$task" = bench ]; then
    cargo build "${cargo_flags[@]}" --package hfray-python --example rays
    python python/benches/rays.py "$target/${profile/#dev/debug}/examples/rays"
    exit
fi

sources=(python scripts/python-api.py examples/{own_grid,forecast_frame,backscatter_ionogram,watterson_channel}.py)
cargo fmt --check --package hfray-python
cargo clippy "${cargo_flags[@]}" --package hfray-python --all-targets -- -D warnings
ruff format --no-cache --check "${sources[@]}"
ruff check --no-cache "${sources[@]}"
export MYPY_CACHE_DIR=$target/mypy
mypy python/hfray python/benches scripts/python-api.py

# Away from the checkout, so that only the wheel can be imported.
cd "$scratch"
HFRAY_BINARY=$target/debug/hfray pytest -q -p no:cacheprovider "$checkout/python/tests" "$@"
