"""Writes the NetCDF files in tests/data with the reference library. Needs numpy and netCDF4.

Each holds Ne = 1e12 exp(-((height - 300)/100)^2 + lat/100 + lon/200) per cubic metre,
laid out as one model or library would write it.
"""

from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import ArrayLike

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
LAT = np.array([60.0, 50.0, 45.0, 30.0])
LON = np.array([-20.0, 0.0, 10.0])
HEIGHT_KM = np.array([80.0, 150.0, 250.0, 300.0, 350.0, 500.0])


def ne_m3(lat: ArrayLike, lon: ArrayLike, height_km: np.ndarray) -> np.ndarray:
    return 1e12 * np.exp(
        -(((height_km - 300) / 100) ** 2) + np.divide(lat, 100) + np.divide(lon, 200)
    )


NE_M3 = ne_m3(LAT[:, None, None], LON[:, None], HEIGHT_KM)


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


def create(name: str, form: str = "NETCDF3_64BIT_OFFSET") -> netCDF4.Dataset:
    return netCDF4.Dataset(DATA / f"grid_{name}.nc", "w", format=form)


def add(
    group: netCDF4.Dataset, name: str, dimensions: str, values: ArrayLike, **notes: str
) -> None:
    """Adds a variable with these attributes, and any of its dimensions that are new."""
    for dimension, size in zip(dimensions.split(), np.shape(values)):
        if dimension not in group.dimensions:
            group.createDimension(dimension, size)
    variable = group.createVariable(name, "f4", dimensions.split())
    variable.setncatts(notes)
    variable[...] = values


def write_ions() -> None:
    """Like WAM-IPE: no electrons, and dimensions that are not named after their coordinates."""
    with create("ions") as file:
        add(file, "lon", "x01", LON)
        add(file, "lat", "x02", LAT)
        add(file, "alt", "x03", HEIGHT_KM, units="km")
        ne = NE_M3.transpose(2, 0, 1)
        add(file, "O_plus_density", "x03 x02 x01", 0.75 * ne, units="m-3")
        add(file, "NO_plus_density", "x03 x02 x01", 0.25e-6 * ne, units="cm-3")
        add(file, "O_density", "x03 x02 x01", 1000 * ne, units="m-3")
        add(file, "O_plus_temperature", "x03 x02 x01", np.full_like(ne, 900), units="K")


def write_ghosts() -> None:
    """Like GITM: two ghost cells at each end, and coordinates at every node, in radians."""
    axes = np.arange(-90, 451, 60.0), np.arange(-135, 136, 30.0), HEIGHT_KM
    lon, lat, height_km = np.meshgrid(*axes, indexing="ij")
    is_real = (abs(lat) < 90) & (lon > 0) & (lon < 360)
    ne = np.where(is_real, ne_m3(lat, lon, height_km), np.nan)
    with create("ghosts") as file:
        add(file, "Longitude", "x y z", np.radians(lon), units="radians")
        add(file, "Latitude", "x y z", np.radians(lat), units="radians")
        add(file, "Altitude", "x y z", 1000 * height_km, units="m")
        for number in range(24):
            add(file, f"species{number}", "z", HEIGHT_KM, units="/m3")
        add(file, "e-", "x y z", ne, units="/m3")


def write_pressure_levels() -> None:
    """Like TIE-GCM: levels that rise and fall with place and time, and a top one of fill values.

    An hour later the densities are four times as high.
    """
    hour, level, lat, lon = np.meshgrid([0, 1], np.arange(24), LAT, LON, indexing="ij")
    height_km = 85 + level * (18 + lat / 10 + lon / 10 + hour)
    ne_cm3 = np.where(level < 23, ne_m3(lat, lon, height_km) * 4**hour / 1e6, 1e36)
    geopotential_km = 6371 * height_km / (6371 + height_km)
    with create("pressure_levels") as file:
        file.createDimension("time", None)
        add(file, "time", "time", [660, 720], units="minutes since 2024-3-20 0:0:0")
        add(file, "ilev", "ilev", np.linspace(-7, 7, 24), units="", positive="up")
        add(file, "lat", "lat", LAT, units="degrees_north")
        add(file, "lon", "lon", LON, units="degrees_east")
        add(file, "mlat", "mlat", LAT, units="degrees_north", long_name="magnetic latitude")
        nodes = "time ilev lat lon"
        add(file, "NE", nodes, ne_cm3, units="cm-3")
        add(file, "Z", nodes, 1e5 * geopotential_km, units="cm", long_name="GEOPOTENTIAL HEIGHT")
        add(file, "ZG", nodes, 1e5 * height_km, units="cm", long_name="Geometric Height ZG")


def write_undated() -> None:
    """Like SAMI3: numbered names, and times without units. The second is four times as dense."""
    with create("undated") as file:
        add(file, "time", "nt", [0, 0.25])
        add(file, "lon0", "nlon", LON)
        add(file, "lat0", "nlat", LAT)
        add(file, "alt0", "nalt", HEIGHT_KM)
        ne_cm3 = NE_M3.transpose(1, 2, 0) / 1e6
        add(file, "dene0", "nt nlon nalt nlat", [ne_cm3, 4 * ne_cm3], units="cm-3")


def write_axes() -> None:
    """One grid on axes of several kinds, each with a density of its own."""
    with create("axes") as file:
        add(file, "v", "j", LAT, units="degrees_N")
        add(file, "u", "i", LON, units="degreeE")
        add(file, "level", "k", HEIGHT_KM, units="km", axis="Z")
        add(file, "cf", "j i k", NE_M3, units="m-3")
        for name, values in zip("abc", (LAT, LON, HEIGHT_KM)):
            add(file, name, name, values)
        add(file, "unmarked", "a b c", NE_M3, units="m-3")
        add(file, "mlat", "mlat", LAT, units="degrees_north")
        add(file, "mlon", "mlon", LON, units="degrees_east")
        add(file, "magnetic", "mlat mlon k", NE_M3, units="m-3")
        add(file, "glat", "p q", LAT[:, None] + LON / 10)
        add(file, "glon", "p q", LAT[:, None] / 10 + LON)
        add(file, "curved", "p q k", NE_M3, units="m-3")


def write_noted() -> None:
    """Plain names, whose meaning is in the attributes: magnetic axes, and geopotential heights."""
    with create("noted") as file:
        file.coordinate_system = "Quasi-Dipole magnetic"
        add(file, "time", "time", [12], units="hours")
        add(file, "lat", "lat", LAT, units="degrees_north")
        add(file, "lon", "lon", LON, units="degrees_east")
        add(file, "height", "height", 1000 * 6371 * HEIGHT_KM / (6371 + HEIGHT_KM), units="gpm")
        add(file, "ne", "time lat lon height", [NE_M3], units="m-3")


def write_occultation() -> None:
    """Like a COSMIC profile: a place that drifts with height, and noise at the bottom."""
    height_km = np.array([50, 60, 70, *HEIGHT_KM])
    ne_cm3 = ne_m3(47, 3, height_km) / 1e6
    ne_cm3[:3] = -1, 900, -350.5
    with create("occultation") as file:
        add(file, "time", "", 12, units="hours since 2024-03-20")
        add(file, "MSL_alt", "MSL_alt", height_km, units="km")
        add(file, "GEO_lat", "MSL_alt", 44 + height_km / 100, units="degrees_north")
        add(file, "GEO_lon", "MSL_alt", height_km / 100, units="degrees_east")
        add(file, "TEC_cal", "MSL_alt", height_km / 50, units="TECU")
        add(file, "ELEC_dens", "MSL_alt", ne_cm3, units="el/cm3")


def write_group() -> None:
    """The grid in a group, beside a copy compressed with Zstandard."""
    with create("group", "NETCDF4") as file:
        group = file.createGroup("ionosphere")
        for name, values in (("lat", LAT), ("lon", LON), ("alt", HEIGHT_KM)):
            add(group, name, name, values)
        add(group, "ne", "lat lon alt", NE_M3, units="m-3")
        packed = group.createVariable("packed", "f4", ("lat", "lon", "alt"), compression="zstd")
        packed.units = "m-3"
        packed[:] = np.full_like(NE_M3, 1e12)


if __name__ == "__main__":
    write_classic()
    write_netcdf4()
    write_huge()
    write_ions()
    write_ghosts()
    write_pressure_levels()
    write_undated()
    write_axes()
    write_noted()
    write_occultation()
    write_group()
