"""Times 10,000 rays from Python and from Rust by turns, and fails if Python takes over 1.3 times as long.

    python rays.py RUST_PROGRAM

`make bench-python` builds both sides. The times are of the CPU, over all threads, and Python's include
making an array of every member of the rays. It needs Linux.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

import hfray

TARGET = 1.3
TURNS = 15
FAN = {
    "tx": {"lat": 40, "lon": -90},
    "rx": {"lat": 80, "lon": -90},
    "time": "1991-07-15T18:00Z",
    "f107": 200,
    "kp": 5,
    "frequency_mhz": 12,
    "elevation_deg": np.linspace(2, 24, 10_000).tolist(),
    "max_hops": 1,
}


def cpu_s(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def highest_km(request: dict[str, Any]) -> float:
    rays = hfray.trace(**request).rays
    for table in (rays, rays.hops, rays.points):
        for name in table._members:
            getattr(table, name)
    return float(np.concatenate([rays.hops.apogee_km, *rays.points.height_km]).max())


def turn(rust: subprocess.Popen[str], request: dict[str, Any]) -> tuple[float, float]:
    """The seconds that Python takes, and that Rust does."""
    assert rust.stdin and rust.stdout
    started_s = cpu_s(rust.pid)
    print(json.dumps(request), file=rust.stdin, flush=True)
    expected_km = float(rust.stdout.readline())
    rust_s, started_s = cpu_s(rust.pid) - started_s, time.process_time()
    assert highest_km(request) == expected_km
    return time.process_time() - started_s, rust_s


def main() -> None:
    ratios = []
    with subprocess.Popen(sys.argv[1], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as rust:
        # The first turn makes the fit, which the others find in the cache.
        turn(rust, FAN)
        for points in (True, False):
            turns = [turn(rust, FAN | {"points": points}) for _ in range(TURNS)]
            ratios.append(statistics.median(python_s / rust_s for python_s, rust_s in turns))
            python_s, rust_s = (statistics.median(side) for side in zip(*turns, strict=True))
            print(f"points={points}: Python {python_s:.2f} s, Rust {rust_s:.2f} s, median ratio {ratios[-1]:.2f}")
    sys.exit(max(ratios) > TARGET)


if __name__ == "__main__":
    main()
