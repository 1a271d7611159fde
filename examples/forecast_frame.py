"""Prints a day's reliability by hour and band, from a forecast as a data frame. It needs pandas."""

import hfray

day = hfray.forecast(
    tx="IO91",
    rx="KM17",
    time="2025-03-15",
    f107=150,
    kp=2,
    frequency_mhz=["80m", "40m", "20m", "15m", "10m"],
    signal="cw",
    tx_antenna="dipole",
    rx_antenna="dipole",
    paths=False,
)
frame = day.to_pandas()
frame["utc"] = frame["time"].dt.strftime("%H:%M")
print(frame.pivot(index="utc", columns="frequency_mhz", values="reliability").round(2))
