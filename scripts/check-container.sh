#!/usr/bin/env bash
# Builds the real Dockerfile with buildah and runs the image, with no registry or Docker engine.
# Usage, as root: scripts/check-container.sh [PORT]     Needs buildah, curl, jq and python3-venv.
#
# The bases are stand-ins. The one for building is empty, with this machine's tools mounted into it,
# and cargo's target folder too so that dependencies are reused. The one for running holds only libc.
set -euo pipefail
cd "$(dirname "$0")/.."
port=${1:-18310}
target=${CARGO_TARGET_DIR:-$PWD/target}
toolchain=$(rustc --print sysroot)
scratch=$(mktemp -d)
chmod 755 "$scratch"
server=
feeds=
trap '[ -z "$server" ] || kill "$server"; [ -z "$feeds" ] || kill "$feeds"; rm -rf "$scratch"' EXIT

images() {
    buildah --root "$scratch/store" --runroot "$scratch/run" --storage-driver vfs "$@"
}

# stand_in NAME FOLDER [OPTIONS OF buildah config]
stand_in() {
    local container
    container=$(images from scratch)
    images copy --quiet "$container" "$2" /
    images config "${@:3}" "$container"
    images commit --quiet --rm "$container" "localhost/$1" > /dev/null
}

mkdir -p "$scratch"/{build/tmp,build/root,runtime} "$target"
for folder in bin sbin lib lib64; do ln -s "usr/$folder" "$scratch/build/$folder"; done
stand_in build "$scratch/build" --env PATH=/toolchain/bin:/usr/bin --env CARGO_HOME="${CARGO_HOME:-$HOME/.cargo}"
ldd "$toolchain/bin/cargo" | grep -o '/lib[^ ]*' | xargs cp --parents --dereference -t "$scratch/runtime"
stand_in runtime "$scratch/runtime"

# The feeds are the tests' invented files, served on the next port.
python3 -m http.server --bind 127.0.0.1 --directory tests/data/space_weather $((port + 1)) &> /dev/null &
feeds=$!
feed=http://127.0.0.1:$((port + 1))

# ask ENDPOINT [ARGUMENTS OF jq]: posts standard input, and fails unless the filter holds of the answer.
ask() {
    curl -fsS --noproxy '*' -d @- "http://127.0.0.1:$port/v1/$1" | jq -e "${@:2}" > /dev/null
}

# check HLISM MODEL: builds with that argument, and expects the sample problem to use that model.
check() {
    images bud --isolation chroot --format docker --pull-never --tag localhost/hfray \
        --build-arg BUILD_IMAGE=localhost/build --build-arg RUNTIME_IMAGE=localhost/runtime \
        --build-arg HLISM="$1" -v /usr:/usr:ro -v /etc:/etc:O -v "$toolchain:/toolchain:ro" \
        -v "${CARGO_HOME:-$HOME/.cargo}:${CARGO_HOME:-$HOME/.cargo}" -v "$target:/src/target" .
    local config root variables command health
    config=$(images inspect --type image localhost/hfray | jq .Docker.config)
    root=$(images mount "$(images from localhost/hfray)")
    mapfile -t variables < <(jq -r '.Env[]' <<< "$config")
    mapfile -t command < <(jq -r '.Entrypoint[], .Cmd[]' <<< "$config")
    mapfile -t health < <(jq -r '.Healthcheck.Test[1:][]' <<< "$config")

    # As the image's own user, with its own variables, on a read-only mount of its files.
    # shellcheck disable=SC2016
    local inside=(unshare --mount sh -c 'mount --bind -o ro "$0" "$0" && exec "$@"' "$root"
        env -i "${variables[@]}" HFRAY_LISTEN="127.0.0.1:$port" HFRAY_CORS_ORIGINS=
        HFRAY_SPACE_WEATHER="$feed/celestrak.csv,$feed/xrays.json,$feed/protons.json,$feed/wind.json"
        HFRAY_IONOSONDES="$feed/kc2g.json"
        "$(command -v chroot)" --userspec "$(jq -r .User <<< "$config")" "$root")
    if "${inside[@]}" "${health[@]}" 2> /dev/null; then echo "FAIL healthy with no server"; exit 1; fi
    "${inside[@]}" "${command[@]}" &
    server=$!
    for _ in $(seq 100); do "${inside[@]}" "${health[@]}" 2> /dev/null && break; sleep 0.1; done
    "${inside[@]}" "${health[@]}"
    [ "$(awk '/^Uid:/ {print $2}' "/proc/$server/status")" != 0 ]
    curl -fsS --noproxy '*' --retry 3 -o /dev/null "http://127.0.0.1:$port/readyz"
    # shellcheck disable=SC2016
    local model=(--arg model "$2") uses_model='.environment.model == $model'
    "${inside[@]}" hfray trace --example | ask trace "${model[@]}" "$uses_model and .rays[0].hops != []"
    ask profile "${model[@]}" "$uses_model"' and (.environment.space_weather |
        .f107 and .kp and .xray_w_m2 and .protons_pfu and .observations)' \
        <<< '{"at": "JN58", "time": "2030-03-02T10:00Z"}'
    ask network '.sites | length == 2 and all(.distance_km > 0 and .hours != [])' <<< '{
        "tx": "JN58", "time": "2030-03-02T10:00Z", "frequency_mhz": [7.1, 14.1], "sites": [
            {"name": "harbour", "at": "IO91", "frequency_mhz": [7.1, 14.1]},
            {"name": "hill", "at": "KP20", "frequency_mhz": 10.1}]}'
    kill -TERM "$server"
    wait "$server"
    server=
    echo "ok   HLISM=$1: healthy, not root, read-only, read its feeds, traced through \`$2\`, planned a network, stopped by SIGTERM"
}

check false global
check true blended
