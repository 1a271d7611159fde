#!/usr/bin/env bash
# Installs the last commit with `cargo install --git` and from the output of `cargo package`, and
# has each binary serve the sample problem away from the checkout.
# Usage: scripts/check-install.sh [PORT [OPTIONS OF cargo install, such as --debug]]
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
port=${1:-18320}
options=(--locked "${@:2}")
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT

# check NAME [WHAT TO INSTALL]
check() {
    local hfray=$scratch/$1/bin/hfray url=http://127.0.0.1:$port
    cargo install --root "$scratch/$1" "${options[@]}" "${@:2}"
    rm -rf "$scratch/source"
    env -i HOME="$scratch" "$hfray" serve --listen "127.0.0.1:$port" --log-level warn &
    server=$!
    curl -fsS --noproxy '*' --retry 10 --retry-connrefused --retry-delay 1 "$url/" > /dev/null 2>&1
    "$hfray" trace --example | curl -fsS --noproxy '*' -d @- "$url/v1/trace" -o answer.json
    grep -q '"outcome":"landed"' answer.json
    kill "$server"
    wait "$server"
    server=
    echo "ok   installed from $1: it serves the dashboard and traces the sample problem"
}

cargo package --locked --no-verify
version=$(cargo pkgid | sed 's/.*[#@]//')
cd "$scratch"
mkdir source
tar -xzf "$CARGO_TARGET_DIR/package/hfray-$version.crate" --strip-components 1 -C source
check package --path source
check git --git "file://$checkout" hfray
