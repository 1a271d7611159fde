#!/usr/bin/env bash
# Runs every test whose data is on this machine. The others show as ignored.
#
# A test that needs only the HLISM database has a name that ends in _with_hlism. Any other ignored
# test needs the reference data in HFRAY_REFERENCE_DIR, which has the database too.
set -euo pipefail
hfray=$1

if [ -n "${HFRAY_REFERENCE_DIR:-}" ]; then
    export HFRAY_HLISM_DIR=${HFRAY_HLISM_DIR:-$HFRAY_REFERENCE_DIR/hlism}
    cargo test --locked -- --include-ignored
elif "$hfray" data status > /dev/null 2>&1; then
    cargo test --locked -- --skip _with_hlism
    cargo test --locked --lib --tests -- --ignored _with_hlism
else
    cargo test --locked
fi
