"""Exports a PyIRI ionosphere over the North Atlantic, and traces rays through it.

    pip install PyIRI netCDF4
    hfray serve &
    python examples/pyiri_grid.py [--server URL] [--output FILE]

The grid is uploaded once. A second request, at another frequency, names the fit by its id.
"""

import argparse
import base64
import json
import sys
import urllib.error
import urllib.request
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import PyIRI
from PyIRI.main_library import IRI_density_1day

TIME = datetime(2024, 3, 20, 15, tzinfo=timezone.utc)
F107 = 150.0
LAT = np.arange(25.0, 66.0, 2.0)
LON = np.arange(-90.0, 51.0, 2.5)
HEIGHT_KM = np.concatenate([np.arange(60.0, 200.0, 4.0), np.arange(200.0, 801.0, 10.0)])


def densities_m3() -> np.ndarray:
    """Electron densities indexed [height][lat][lon]."""
    lon, lat = np.meshgrid(LON, LAT)
    *_, profiles = IRI_density_1day(
        TIME.year,
        TIME.month,
        TIME.day,
        np.array([TIME.hour + TIME.minute / 60]),
        lon.ravel(),
        lat.ravel(),
        HEIGHT_KM,
        F107,
        PyIRI.coeff_dir,
    )
    return profiles[0].reshape(len(HEIGHT_KM), len(LAT), len(LON))


def export(path: Path) -> None:
    axes = {"height": (HEIGHT_KM, "km"), "lat": (LAT, "degrees_north"), "lon": (LON, "degrees_east")}
    with netCDF4.Dataset(path, "w") as file:
        for name, (values, units) in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,)).units = units
            file[name][:] = values
        file.createVariable("ne", "f4", tuple(axes), zlib=True).units = "m-3"
        file["ne"][:] = densities_m3()


def trace(server: str, frequency_mhz: float, scene: dict[str, Any]) -> str:
    """Prints where a few rays land, and gives the id of the fit."""
    rays = {"frequency_mhz": frequency_mhz, "elevation_deg": [10, 20, 30], "max_hops": 1}
    body = json.dumps(scene | rays).encode()
    try:
        with urllib.request.urlopen(f"{server}/v1/trace", body) as response:
            answer = json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(f"the server refused the request: {json.load(error)['detail']}")
    except urllib.error.URLError as error:
        sys.exit(f"no server at {server} ({error.reason}); start one with `hfray serve`")
    environment = answer["environment"]
    print(f"{frequency_mhz} MHz, {len(body)} bytes sent, cached: {environment['cached']}")
    for ray in answer["rays"]:
        where = "".join(f" at {hop['ground_range_km']:.0f} km" for hop in ray["hops"])
        print(f"  {ray['elevation_deg']:.0f} degrees: {ray['outcome']}{where}")
    return environment["id"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--server", default="http://127.0.0.1:8080")
    parser.add_argument("--output", type=Path, default=Path("pyiri.nc"))
    arguments = parser.parse_args()
    export(arguments.output)
    scene = {
        "tx": {"lat": 40, "lon": -75},
        "rx": {"lat": 51, "lon": 0},
        "time": TIME.isoformat(),
        "ionosphere": {
            "model": "grid",
            "netcdf": base64.b64encode(arguments.output.read_bytes()).decode(),
        },
    }
    environment_id = trace(arguments.server, 14, scene)
    trace(arguments.server, 21, {"environment_id": environment_id})


if __name__ == "__main__":
    main()
