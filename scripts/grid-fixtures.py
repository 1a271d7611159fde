"""Writes the NetCDF files in tests/data with the reference library. Needs numpy and netCDF4.

Each holds Ne = 1e12 exp(-((height - 300)/100)^2 + lat/100 + lon/200) per cubic metre.
"""

from pathlib import Path

import netCDF4
import numpy as np

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
LAT = np.array([60.0, 50.0, 45.0, 30.0])
LON = np.array([-20.0, 0.0, 10.0])
HEIGHT_KM = np.array([80.0, 150.0, 250.0, 300.0, 350.0, 500.0])
NE_M3 = 1e12 * np.exp(
    -(((HEIGHT_KM - 300) / 100) ** 2) + LAT[:, None, None] / 100 + LON[:, None] / 200
)


def add_axis(file: netCDF4.Dataset, name: str, values: np.ndarray, units: str) -> None:
    file.createDimension(name, len(values))
    axis = file.createVariable(name, "f4", (name,))
    axis.units = units
    axis[:] = values


def write_classic() -> None:
    """The plain layout, beside a copy with a gap and one without units."""
    with netCDF4.Dataset(DATA / "grid_classic.nc", "w", format="NETCDF3_CLASSIC") as file:
        add_axis(file, "lat", LAT, "degrees_north")
        add_axis(file, "lon", LON, "degrees_east")
        add_axis(file, "height", HEIGHT_KM, "km")
        for name in ("Ne", "gappy", "bare"):
            density = file.createVariable(name, "f4", ("lat", "lon", "height"), fill_value=1e30)
            density[:] = NE_M3
        file["Ne"].units = file["gappy"].units = "m^-3"
        file["gappy"][1, 2, 3] = np.ma.masked


def write_netcdf4() -> None:
    """As a model would write it: compressed and scaled, with time first and heights in metres."""
    with netCDF4.Dataset(DATA / "grid_netcdf4.nc", "w", format="NETCDF4") as file:
        file.createDimension("time", None)
        add_axis(file, "altitude", HEIGHT_KM * 1000, "m")
        add_axis(file, "y", LAT, "degrees_north")
        add_axis(file, "x", LON, "degrees_east")
        density = file.createVariable("plasma", "f4", ("time", "altitude", "y", "x"), zlib=True)
        density.units = "el/cm3"
        density.scale_factor = 1000.0
        density[0] = NE_M3.transpose(2, 0, 1) / 1e6


def write_huge() -> None:
    """A few kilobytes that claim a billion densities."""
    with netCDF4.Dataset(DATA / "grid_huge.nc", "w", format="NETCDF4") as file:
        for name in ("lat", "lon", "height"):
            file.createDimension(name, 1000)
        file.createVariable("ne", "f4", ("lat", "lon", "height"), zlib=True).units = "m-3"


if __name__ == "__main__":
    write_classic()
    write_netcdf4()
    write_huge()
