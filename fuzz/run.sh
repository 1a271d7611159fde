#!/bin/sh
# Fuzzes the parsers side by side for a fixed time, and prints the executions of each.
# Usage: fuzz/run.sh [SECONDS [PARSER...]]     Needs `cargo install cargo-fuzz`.
# Exits with 1 if any input panics, takes over 10 s or needs over 1 GiB; it is kept in fuzz/artifacts.
set -eu
cd "$(dirname "$0")/.."
seconds=${1:-600}
[ $# -gt 0 ] && shift
[ $# -gt 0 ] || set -- request deck grid_json netcdf space_weather soundings hlism measurements antenna_file site_list place

cp Cargo.lock fuzz/Cargo.lock
cargo fuzz build --dev --sanitizer none
binary=${CARGO_TARGET_DIR:-fuzz/target}/$(rustc --print host-tuple)/debug/parsers

seed() {
    case $1 in
    request) cp examples/*.json fuzz/seeds/request-* "$2" ;;
    deck) cp examples/*.deck fuzz/seeds/deck-* "$2" ;;
    antenna_file) cp tests/data/antennas/* "$2" ;;
    netcdf) cp tests/data/*.nc "$2" ;;
    space_weather | soundings) cp tests/data/space_weather/* "$2" ;;
    hlism) hlism_seeds "$2" ;;
    *) cp fuzz/seeds/"$1"-* "$2" ;;
    esac
}

# Invented numbers in the layouts of a height-function file and of the coordinate table.
hlism_seeds() {
    awk 'function line(n) { while (n--) printf "%14.7E", -1.5; print "" }
         BEGIN { line(2); line(3); line(1); for (i = 1; i <= 320; i++) line(i % 8 ? 5 : 2) }' >"$1/functions"
    printf '%6.1f%6.1f%6.1f%6.1f%6.1f%6.1f%6.1f%6.1f\n' 80 150 -70 10 60 359 0 0 >"$1/coordinates"
}

running=
trap 'kill $running 2>/dev/null' INT TERM
for parser; do
    mkdir -p "fuzz/corpus/$parser" "fuzz/artifacts/$parser"
    seed "$parser" "fuzz/corpus/$parser"
    PARSER=$parser "$binary" "fuzz/corpus/$parser" -artifact_prefix="fuzz/artifacts/$parser/" \
        -max_total_time="$seconds" -timeout=10 -rss_limit_mb=1024 -print_final_stats=1 \
        2>"fuzz/artifacts/$parser.log" &
    running="$running $!"
done

status=0
for process in $running; do
    log=fuzz/artifacts/$1.log
    outcome="no finding"
    wait "$process" || { outcome="FAILED: see $log" status=1; }
    printf '%-14s %10s executions, %s\n' "$1" "$(sed -n 's/^stat::number_of_executed_units: *//p' "$log")" "$outcome"
    shift
done
exit $status
