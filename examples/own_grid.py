"""Traces a fan eastwards through a grid of densities that is made with NumPy.

The layer is denser to the south, so the rays are turned north of the great circle.
"""

import numpy as np

import hfray

lat, lon, height_km = np.arange(10.0, 61, 2), np.arange(-10.0, 81, 5), np.arange(60.0, 801, 10)
peak_m3 = 1e12 * np.exp(-(lat - 40) / 30)
z = (height_km - 300) / 50
chapman = np.exp((1 - z - np.exp(-z)) / 2)
ne_m3 = peak_m3[:, None, None] * np.ones(len(lon))[:, None] * np.maximum(chapman, 1e-6)

fan = hfray.trace(
    tx={"lat": 40, "lon": 0},
    azimuth_deg=90,
    time="2024-03-20T12:00Z",
    frequency_mhz=14,
    elevation_deg=np.arange(10, 60, 5),
    ionosphere={"model": "grid", "lat": lat, "lon": lon, "height_km": height_km, "ne_m3": ne_m3},
)
for ray in fan.rays[fan.rays.outcome == "landed"]:
    assert ray.points is not None
    along_km, left_km = ray.points.along_km[-1], ray.points.across_km[-1]
    print(f"{ray.elevation_deg:.0f} degrees: lands at {along_km:4.0f} km, {left_km:4.1f} km north")
