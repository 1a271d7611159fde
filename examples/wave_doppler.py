"""Plots the Doppler shift of one circuit through the period of a travelling disturbance.

    pip install matplotlib
    python examples/wave_doppler.py [--hfray PROGRAM] [--output FILE]

At each time it traces a fan towards the receiver, and takes the shift between each two neighbouring
rays that land on either side of it. A strong wave folds the fan, and gives several paths at once.
"""

import argparse
import json
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from itertools import pairwise
from typing import Any

import matplotlib.pyplot as plt

START = datetime(2024, 3, 20, 18, tzinfo=timezone.utc)
WAVE = {"amplitude": 0.05, "wavelength_km": 300, "period_min": 20, "bearing_deg": 150}
STEPS = 40
CIRCUIT = {
    "tx": {"lat": 40.68, "lon": -105.04},
    "rx": "EN10",
    "f107": 150,
    "kp": 2,
    "frequency_mhz": 10,
    "elevation_deg": {"from": 30, "to": 60, "step": 0.25},
    "max_hops": 1,
    "points": False,
    "doppler": True,
    "ionosphere": {"waves": [WAVE]},
}


def trace(program: str, time: datetime) -> dict[str, Any]:
    request = json.dumps(CIRCUIT | {"time": time.isoformat()})
    done = subprocess.run([program, "trace", "-"], input=request, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def shifts_hz(answer: dict[str, Any]) -> list[float]:
    """The Doppler shift of each path to the receiver."""
    distance_km = answer["path"]["distance_km"]
    shifts = []
    for lower, higher in pairwise(ray["hops"] for ray in answer["rays"]):
        if not (lower and higher):
            continue
        a, b = lower[0], higher[0]
        share = (distance_km - a["ground_range_km"]) / (b["ground_range_km"] - a["ground_range_km"])
        if 0 <= share < 1:
            shifts.append(a["doppler_hz"] + share * (b["doppler_hz"] - a["doppler_hz"]))
    return shifts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hfray", default="hfray", help="the hfray program")
    parser.add_argument("--output", default="wave-doppler.svg", help="the picture to write")
    arguments = parser.parse_args()

    figure, axes = plt.subplots(figsize=(7, 3.5), layout="constrained")
    for step in range(STEPS + 1):
        minutes = WAVE["period_min"] * step / STEPS
        shifts = shifts_hz(trace(arguments.hfray, START + timedelta(minutes=minutes)))
        axes.plot([minutes] * len(shifts), shifts, "o", color="C0", markersize=4)
    axes.set_title(f"Fort Collins to Lincoln at 10 MHz, under a {WAVE['amplitude']:.0%} wave")
    axes.set_xlabel(f"Minutes after {START:%H:%M} UTC on {START:%d %B %Y}")
    axes.set_ylabel("Doppler shift (Hz)")
    axes.grid(alpha=0.3)
    figure.savefig(arguments.output)


if __name__ == "__main__":
    main()
