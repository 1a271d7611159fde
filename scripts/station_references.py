#!/usr/bin/env python3
"""Writes the reference numbers that the antennas and the ground wave are tested on.

Needs Debian's `nec2c` and PyPI's `proplib-lfmf`. Run it from the root of the repository.
"""

import csv
import itertools
import json
import math
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ITS.Propagation import LFMF

DATA = Path("tests/data")
LIGHT_M_MHZ = 299.792458
# Relative permittivity, and conductivity in S/m.
GROUNDS = {"sea": (80, 5), "wet": (30, 0.01), "average": (13, 0.005), "dry": (4, 0.001)}
# A wire resonates a little short of its share of a wavelength.
SHORTENING = 0.97
ELEVATIONS_DEG = range(10, 91, 10)

Antenna = dict[str, Any]


def cards(antenna: Antenna, mhz: float) -> list[str]:
    """The model, facing along x. Wires aloft stand over Sommerfeld's ground."""
    wavelength_m = LIGHT_M_MHZ / mhz
    quarter_m, height_m = SHORTENING * wavelength_m / 4, antenna.get("height_m", 10)
    ground = "{} {}".format(*GROUNDS[antenna.get("ground", "average")])
    aloft = ["GE 0", f"GN 2 0 0 0 {ground}"]
    if antenna["type"] == "dipole":
        wire = f"GW 1 21 0 {-quarter_m:.4f} {height_m} 0 {quarter_m:.4f} {height_m} 0.001"
        return [wire, *aloft, "EX 0 1 11 0 1 0"]
    if antenna["type"] == "inverted_v":
        half_angle = math.radians(antenna.get("apex_angle_deg", 120) / 2)
        sin_droop = min(math.cos(half_angle), (height_m - 2) / (wavelength_m / 4))
        feed_m = quarter_m / 21
        leg_m = quarter_m - feed_m
        out_m, end_m = feed_m + leg_m * math.sqrt(1 - sin_droop**2), height_m - leg_m * sin_droop
        legs = [
            f"GW 2 10 0 {side * feed_m:.4f} {height_m} 0 {side * out_m:.4f} {end_m:.4f} 0.001"
            for side in (-1, 1)
        ]
        feed = f"GW 1 1 0 {-feed_m:.4f} {height_m} 0 {feed_m:.4f} {height_m} 0.001"
        return [feed, *legs, *aloft, "EX 0 1 1 0 1 0"]
    if antenna["type"] == "end_fed":
        # NEC's y axis points to the left, where the counterpoise is.
        length_m = antenna.get("length_m", 2 * quarter_m)
        segment_m = wavelength_m / 90
        count = round(length_m / segment_m + 4.5)
        wire = f"GW 1 {count} 0 {wavelength_m / 20:.4f} {height_m} 0 {-length_m:.4f} {height_m} 0.001"
        return [wire, *aloft, "EX 0 1 5 0 1 0"]
    # NEC-2 cannot join a wire to real ground. So the currents are those over a perfect one, and a
    # cliff of no radius puts the real ground under the far field.
    length_m = antenna.get("length_m", 2.5) if antenna["type"] == "whip" else quarter_m
    model = [f"GW 1 20 0 0 0 0 0 {length_m:.4f} 0.005", "GE 1", "GN 1", "EX 0 1 1 0 1 0"]
    if antenna["type"] == "whip":
        lines = run([*model, f"FR 0 1 0 0 {mhz} 0", "XQ"]).split("INPUT PARAMETERS")[1].splitlines()
        reactance_ohm = float(lines[3].split()[7])
        model.insert(3, f"LD 4 1 1 1 {10 + abs(reactance_ohm) / 200:.3f} {-reactance_ohm}")
    return [*model, f"GD 0 0 0 0 {ground} 0 0"]


def run(model: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text("\n".join(["CE", *model, "EN", ""]))
        subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=folder, check=True)
        return Path(folder, "out").read_text()


def pattern(antenna: Antenna, mhz: float, steps: str) -> str:
    mode = 3 if antenna["type"] in ("whip", "vertical") else 0
    return run([*cards(antenna, mhz), f"FR 0 1 0 0 {mhz} 0", f"RP {mode} {steps}"])


def antenna_cases() -> Iterator[tuple[Antenna, float]]:
    for mhz in (1.85, 3.6, 7.1, 14.1, 28.2):
        for height_m, ground in ((3, "average"), (10, "average"), (10, "dry"), (20, "wet"), (6, "sea")):
            yield {"type": "dipole", "height_m": height_m, "ground": ground}, mhz
        yield {"type": "inverted_v"}, mhz
        yield {"type": "inverted_v", "height_m": 15, "apex_angle_deg": 90, "ground": "dry"}, mhz
        yield {"type": "end_fed"}, mhz
        yield {"type": "end_fed", "length_m": 20.5, "height_m": 8}, mhz
        yield {"type": "vertical"}, mhz
        yield {"type": "whip"}, mhz
        yield {"type": "whip", "length_m": 5, "ground": "sea"}, mhz


def write_antennas() -> None:
    with open(DATA / "nec_gains.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["antenna", "frequency_mhz", "azimuth_deg", *ELEVATIONS_DEG])
        for antenna, mhz in antenna_cases():
            lines = pattern(antenna, mhz, "9 3 1000 80 0 -10 -45").split("RADIATION PATTERNS")[1]
            gains = [line.split()[4] for line in lines.splitlines()[5:32]]
            for cut in range(1 if antenna["type"] in ("whip", "vertical") else 3):
                table.writerow([json.dumps(antenna), mhz, 45 * cut, *gains[9 * cut : 9 * cut + 9]])
    (DATA / "antennas").mkdir(exist_ok=True)
    for name, steps in (("dipole", "19 8 1000 0 0 5 45"), ("vertical", "19 1 1000 0 0 5 0")):
        (DATA / "antennas" / f"{name}.out").write_text(pattern({"type": name}, 7.1, steps))


def curtain_cards(antenna: Antenna, mhz: float) -> list[str]:
    """Dipoles that are fed by voltage, before a screen that overlaps them by a quarter-wave.

    The screen has few fat wires, to keep the model small, with the reactance of the usual thin ones.
    """
    columns, rows, height = map(float, antenna["designation"].split()[1].split("/"))
    wavelength_m = LIGHT_M_MHZ / antenna["design_mhz"]
    wires, feeds = [], []

    def add_wire(segments: int, x: float, y: float, z: float, arm: float, radius: float) -> None:
        sizes = (x, y - arm, z, x, y + arm, z, radius)
        wires.append(f"GW {len(wires) + 1} {segments} " + " ".join(f"{size * wavelength_m:.3f}" for size in sizes))

    for column, row in itertools.product(range(int(columns)), range(int(rows))):
        right = (column - (columns - 1) / 2) / 2
        add_wire(7, 0, -right, height + row / 2, 0.235, 0.0007)
        phase = -2 * math.pi * mhz / antenna["design_mhz"] * right * math.sin(math.radians(antenna["slew_deg"]))
        feeds.append(f"EX 0 {len(wires)} 4 0 {math.cos(phase):.4f} {math.sin(phase):.4f}")
    for step in range(1, round(20 * (height + rows / 2 - 0.2))):
        add_wire(4 * int(columns + 1), -0.25, 0, step / 20, (columns + 1) / 4, 0.0015)
    return [*wires, "GE 0", "GN 0 0 0 0 {} {}".format(*GROUNDS["average"]), *feeds]


def write_curtains() -> None:
    cases = [("4/4/0.5", 0, 10), ("4/4/0.5", 15, 10), ("4/4/0.5", 30, 10), ("4/4/1", -30, 12.5)]
    cases += [("4/2/0.5", 15, 12.5), ("4/3/0.5", 25, 8), ("2/2/0.5", 15, 10), ("8/2/0.5", 30, 10)]
    with open(DATA / "nec_curtains.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["antenna", "frequency_mhz", "peak_dbi", "azimuth_deg", "elevation_deg"])
        for size, slew_deg, mhz in cases:
            antenna = {"type": "curtain", "designation": f"HRS {size}", "design_mhz": 10, "slew_deg": slew_deg}
            output = run([*curtain_cards(antenna, mhz), f"FR 0 1 0 0 {mhz} 0", "RP 0 25 81 1000 89 40 -1 -1"])
            lines = output.split("RADIATION PATTERNS")[1].splitlines()[5 : 5 + 25 * 81]
            theta, phi, _, _, gain_dbi = max((list(map(float, line.split()[:5])) for line in lines), key=lambda row: row[4])
            table.writerow([json.dumps(antenna), mhz, gain_dbi, round(-phi), round(90 - theta)])


def write_ground_wave() -> None:
    """1 kW into a short monopole, both ends on the ground, at a surface refractivity of 315."""
    seeded = random.Random(368)
    with open(DATA / "ground_wave_seeded.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["ground", "frequency_mhz", "distance_km", "field_dbuvm"])
        for ground in 75 * list(GROUNDS):
            mhz, km = round(10 ** seeded.uniform(-1, 1.477), 3), round(10 ** seeded.uniform(0.5, 3.2), 2)
            result = LFMF.LFMF(0, 0, mhz, 1000, 315, km, *GROUNDS[ground], LFMF.Polarization.Vertical)
            table.writerow([ground, mhz, km, round(result.E__dBuVm, 2)])


if __name__ == "__main__":
    write_antennas()
    write_curtains()
    write_ground_wave()
