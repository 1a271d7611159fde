"""Prints a backscatter ionogram's leading edge and strongest echo by frequency, and saves its figure."""

from pathlib import Path

import numpy as np

import hfray

sounding = hfray.backscatter(
    tx={"lat": -23.5, "lon": 133.7},
    azimuth_deg=325,
    time="2025-03-15T09:00Z",
    f107=110,
    kp=2,
    frequency_mhz=np.arange(5, 40, 0.25),
    power_kw=10,
    tx_antenna="yagi",
    rx_antenna="yagi",
)
# The arrays are by time, frequency and range, with NaN where there is no echo.
rows = zip(sounding.frequency_mhz, sounding.leading_edge_km[0], sounding.power_dbw[0], strict=True)
for frequency_mhz, edge_km, power_dbw in rows:
    if frequency_mhz % 2 == 0 and np.isfinite(power_dbw).any():
        gate = np.nanargmax(power_dbw)
        print(
            f"{frequency_mhz:4.0f} MHz: echoes from {edge_km:4.0f} km, "
            f"at most {power_dbw[gate]:.0f} dBW at {sounding.group_range_km[gate]:4.0f} km"
        )
Path("backscatter.svg").write_text(sounding.render("svg"), encoding="utf-8")
