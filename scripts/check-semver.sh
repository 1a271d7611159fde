#!/bin/sh
# Fails if the public Rust API would break a program written against the first release.
# Needs `cargo install --locked cargo-semver-checks`, and a clone that has that commit.
set -eu
cd "$(dirname "$0")/.."

# Below 1.0 the tool takes a new minor version as leave to break things, so the type is stated.
# The `internals` feature is no part of the API.
exec cargo semver-checks --baseline-rev 169caa3 --release-type minor --default-features "$@"
