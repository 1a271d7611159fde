#!/bin/sh
# Fails if the public Rust API would break a program written against any release.
# Needs `cargo install --locked cargo-semver-checks`, and a clone that has their commits.
set -eu
cd "$(dirname "$0")/.."

# Below 1.0 the tool takes a new minor version as leave to break things, so the type is stated.
# The `internals` feature is no part of the API.
for release in 169caa3 851486d; do
    cargo semver-checks --baseline-rev $release --release-type minor --default-features "$@"
done
