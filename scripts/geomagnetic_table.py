#!/usr/bin/env python3
"""Regenerates data/geomagnetic.f32, the corrected geomagnetic coordinates, from data/igrf14.shc.

Needs numpy:  python3 scripts/geomagnetic_table.py

Each IGRF field line is traced from 300 km up to the equatorial plane of the centred dipole, and
followed back to 300 km along a dipole line. The direction of that end point, in dipole axes, is
fitted by polynomials on the sphere. Near the equator, where some lines never reach the plane, the
line's highest point stands in for the crossing, and the fit gives those places little weight.

The file is little-endian 32-bit floats, indexed [epoch][x, y, z][term]. The terms are in the order
of the ionospheric maps: sin^n(lat) cos^m(lat) times cos(m lon) and sin(m lon), n inside m.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Gauss = dict[tuple[int, int], float]

DATA = Path(__file__).resolve().parent.parent / "data"
YEARS = range(1900, 2031, 10)
DEGREE = 8
PLACES = 2500
RADIUS_KM = 6371.2
HEIGHT_KM = 300.0
# Beyond this many Earth radii the field is taken for a dipole's.
FAR = 400.0


def gauss_coefficients(year: int) -> Gauss:
    """By degree and order, with a negative order for the sine terms."""
    lines = [line.split() for line in (DATA / "igrf14.shc").read_text().splitlines() if line[0] != "#"]
    column = 2 + [float(word) for word in lines[1]].index(year)
    return {(int(line[0]), int(line[1])): float(line[column]) for line in lines[2:]}


def potential(gauss: Gauss, points: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """The scalar potential at points given in Earth radii, with Schmidt's normalisation."""
    x, y, z = points / (points**2).sum(axis=0)
    ratio2 = x * x + y * y + z * z
    cosine, sine, total = np.sqrt(ratio2), 0 * x, 0 * x
    for m in range(14):
        lower, harmonic = 0 * x, 1 + 0 * x
        for n in range(m, 14):
            total += harmonic * (gauss.get((n, m), 0) * cosine + gauss.get((n, -m), 0) * sine)
            raised = (2 * n + 1) * z * harmonic - np.sqrt(n * n - m * m) * ratio2 * lower
            lower, harmonic = harmonic, raised / np.sqrt((n + 1) ** 2 - m * m)
        scale = np.sqrt((2 * m + 1) / (2 * m + 2)) if m else 1.0
        cosine, sine = scale * (x * cosine - y * sine), scale * (x * sine + y * cosine)
    return total


def field_direction(gauss: Gauss, points: Array) -> Array:
    """Differentiates the potential by a complex step."""
    field = np.array([-potential(gauss, points + 1e-20j * axis[:, None]).imag for axis in np.eye(3)])
    return field / np.linalg.norm(field, axis=0)


def dipole_axes(gauss: Gauss) -> Array:
    z = -np.array([gauss[1, 1], gauss[1, -1], gauss[1, 0]])
    z /= np.linalg.norm(z)
    y = np.cross([0.0, 0.0, 1.0], z)
    y /= np.linalg.norm(y)
    return np.array([np.cross(y, z), y, z])


def trace(gauss: Gauss, starts: Array) -> Array:
    """The unit vectors, in dipole axes, at which the matching dipole lines pass 300 km."""
    axes = dipole_axes(gauss)
    hemisphere = -np.sign((field_direction(gauss, starts) * starts).sum(axis=0))
    points, ends = starts.copy(), starts.copy()
    going = np.arange(starts.shape[1])
    while going.size:
        here = points[:, going]
        step = -0.04 * hemisphere[going] * np.linalg.norm(here, axis=0)
        k1 = step * field_direction(gauss, here)
        k2 = step * field_direction(gauss, here + k1 / 2)
        k3 = step * field_direction(gauss, here + 2 * k2 - k1)
        there = here + (k1 + 4 * k2 + k3) / 6
        points[:, going] = there
        radius = np.linalg.norm(there, axis=0)
        # The dipole line through a point near the plane or near the top is all but the same.
        crossed = hemisphere[going] * (axes[2] @ there) < 0
        falling = radius < np.linalg.norm(here, axis=0)
        ends[:, going] = here
        going = going[~((falling & (crossed | (radius < 1.3))) | (radius > FAR))]
    x, y, z = axes @ ends
    radius = np.sqrt(x * x + y * y + z * z)
    cos2_lat = np.minimum((1 + HEIGHT_KM / RADIUS_KM) * (x * x + y * y) / radius**3, 1.0)
    outward = np.sqrt(cos2_lat) / np.hypot(x, y)
    return np.array([x * outward, y * outward, hemisphere * np.sqrt(1 - cos2_lat)])


def main() -> None:
    sin_lat = np.linspace(-1, 1, 2 * PLACES + 1)[1::2]
    lon = np.arange(PLACES) * np.pi * (3 - np.sqrt(5))
    around = np.sqrt(1 - sin_lat**2) * np.exp(1j * lon)
    terms = np.array([
        sin_lat**n * part(around**m)
        for m in range(DEGREE + 1)
        for n in range(DEGREE + 1 - m)
        for part in ((np.real, np.imag) if m else (np.real,))
    ]).T
    # Latitudes are geodetic, on WGS-84.
    eccentricity2 = 6.69437999014e-3
    normal_km = 6378.137 / np.sqrt(1 - eccentricity2 * sin_lat**2)
    starts = np.array([around.real, around.imag, sin_lat]) * (normal_km + HEIGHT_KM)
    starts[2] -= eccentricity2 * normal_km * sin_lat

    table = []
    for year in YEARS:
        directions = trace(gauss_coefficients(year), starts / RADIUS_KM)
        weights = 0.03 + np.minimum(np.abs(directions[2]) / 0.7, 1.0) ** 4
        fit = np.linalg.lstsq(terms * weights[:, None], (directions * weights).T, rcond=None)[0]
        miss_deg = np.degrees(np.linalg.norm(terms @ fit - directions.T, axis=1))
        print(f"{year}: within {miss_deg[np.abs(directions[2]) > 0.7].max():.2f}° poleward of 45°")
        table.append(fit.T)
    np.array(table, dtype="<f4").tofile(DATA / "geomagnetic.f32")


if __name__ == "__main__":
    main()
