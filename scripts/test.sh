#!/usr/bin/env bash
# Runs the Rust tests, and says which were left out for want of data.
# Usage: test.sh HFRAY_BINARY [GROUP...]
#
#   plain      the tests that need nothing but the repository
#   hlism      the ignored tests whose names end in _with_hlism, which need the HLISM database
#   reference  the other ignored tests, which need the folder that HFRAY_REFERENCE_DIR names
#
# With no group named, it runs each one whose data is on this machine.
set -euo pipefail
hfray=${1:?usage: test.sh HFRAY_BINARY [GROUP...]}
shift
groups=("$@")
skipped=""

if [ -n "${HFRAY_REFERENCE_DIR:-}" ]; then
    export HFRAY_HLISM_DIR=${HFRAY_HLISM_DIR:-$HFRAY_REFERENCE_DIR/hlism}
fi
if [ $# -eq 0 ]; then
    groups=(plain)
    # A folder that the user named must hold the database, or its tests fail.
    if [ -n "${HFRAY_HLISM_DIR:-}" ] || "$hfray" data status > /dev/null 2>&1; then
        groups+=(hlism)
    else
        skipped+=$'Skipped the tests marked "needs HLISM": the database is not installed (docs/hlism.md).\n'
    fi
    if [ -n "${HFRAY_REFERENCE_DIR:-}" ]; then
        groups+=(reference)
    else
        skipped+=$'Skipped the tests marked "needs HFRAY_REFERENCE_DIR": it is not set (docs/testing.md).\n'
    fi
fi

for group in "${groups[@]}"; do
    case $group in
        plain) cargo test --locked ;;
        hlism) cargo test --locked --tests -- --ignored _with_hlism ;;
        reference) cargo test --locked --tests -- --ignored --skip _with_hlism ;;
        *) echo "There is no group of tests named $group: use plain, hlism or reference." >&2; exit 2 ;;
    esac
done
printf %s "$skipped"
