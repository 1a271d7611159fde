"""What goes in: arrays, times, files and settings, good and bad."""

import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import ROOT

import hfray

HERE = {"at": "JN58", "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2}
AXES = {"lat": [40.0, 60.0], "lon": [0.0, 20.0], "height_km": [50.0, 300.0, 600.0]}
NE_CM3 = np.array([[1, 2], [3, 4]])[:, :, None] * np.array([1.0, 2e5, 1e4])


def peak_cm3(**grid):
    at = {"at": {"lat": 60, "lon": 0}, "time": HERE["time"], "height_km": 300}
    return hfray.profile(**at, ionosphere={"model": "grid", **AXES, **grid}).ne_cm3[0]


@pytest.mark.parametrize(
    "densities",
    [
        NE_CM3,
        NE_CM3.astype(np.float32),
        NE_CM3.astype(">f8"),
        NE_CM3.astype(int),
        np.asfortranarray(NE_CM3),
        xr.DataArray(NE_CM3, AXES).transpose("lon", "lat", "height_km"),
    ],
)
def test_a_grid_goes_in_as_an_array(densities):
    assert peak_cm3(ne_cm3=densities) == pytest.approx(6e5, rel=1e-5)


@pytest.mark.parametrize("densities", [np.where(NE_CM3 == 6e5, np.nan, NE_CM3), np.ma.masked_equal(NE_CM3, 6e5)])
def test_a_hole_in_a_grid_is_refused(densities):
    with pytest.raises(hfray.InputError, match=r"^ionosphere\.ne_cm3"):
        peak_cm3(ne_cm3=densities)


@pytest.mark.parametrize(
    "time",
    [
        datetime.datetime(2024, 3, 20),
        datetime.date(2024, 3, 20),
        np.datetime64("2024-03-20"),
        np.datetime64("2024-03-20T00:00:00.000000000"),
        pd.Timestamp("2024-03-20T02:00+02:00"),
        xr.DataArray(np.datetime64("2024-03-20", "ns")),
    ],
)
def test_a_time_is_utc_unless_it_has_a_zone(time):
    assert hfray.profile(**HERE | {"time": time}).environment.drivers.time == "2024-03-20T00:00:00Z"


def test_now_is_the_nearest_minute():
    before = pd.Timestamp.now("UTC").round("min")
    used = pd.Timestamp(hfray.sky(tx="JN58", time="now", kp=2).time)
    assert used in (before, pd.Timestamp.now("UTC").round("min"))


@pytest.mark.filterwarnings("ignore::hfray.HfrayWarning")
def test_files_and_data_frames_stand_for_texts_and_lists(scene, tmp_path):
    del scene["rx"]
    path = tmp_path / "sites.csv"
    path.write_text("name,locator\nMünchen,JN58\n", encoding="utf-16")
    frame = pd.DataFrame({"name": ["München"], "at": ["JN58"], "frequency_mhz": [np.nan]})
    expected = hfray.network(**scene, sites=[{"name": "München", "at": "JN58"}]).to_dict()["sites"]
    for sites in (path, path.read_bytes(), frame):
        assert hfray.network(**scene, sites=sites).to_dict()["sites"] == expected
    grid = {"model": "grid", "netcdf": ROOT / "tests/data/grid_classic.nc"}
    assert hfray.profile(at={"lat": 50, "lon": 0}, time=HERE["time"], ionosphere=grid).fof2_mhz > 1


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"kp": 12}, "kp", "9"),
        ({"kp": float("nan")}, "kp", "finite"),
        ({"kp": np.float32("inf")}, "kp", "finite"),
        ({"f170": 150}, "f170", "f107"),
        ({"at": {"lat": 91, "lon": 0}}, "at.lat", "90"),
        ({"at": {"lat": 1j, "lon": 0}}, "at.lat", "complex"),
        ({"height_km": [100, {200}]}, "height_km[1]", "set"),
        ({"height_km": [100.0, float("nan")]}, "height_km[1]", "finite"),
        ({"time": pd.NaT}, "time", "NaT"),
    ],
)
def test_bad_input_names_its_field(change, field, words):
    with pytest.raises(ValueError, match=words) as caught:
        hfray.profile(**HERE | change)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.field == field and str(error).startswith(f"{field}: ")


def test_a_warning_points_at_the_caller():
    with pytest.warns(hfray.HfrayWarning, match="^kp_defaulted: ") as caught:
        profile = hfray.profile(**HERE | {"kp": None})
    assert [(one.message.code, one.filename) for one in caught] == [("kp_defaulted", __file__)]
    assert profile.warnings.code.tolist() == ["kp_defaulted"]


@pytest.mark.filterwarnings("ignore::hfray.HfrayWarning")
def test_settings_hold_until_they_are_replaced(scene):
    hfray.configure(space_weather=[ROOT / "tests/data/space_weather/celestrak.csv"], max_rays=2, live=False)
    profile = hfray.profile(at="JN58", time="2030-03-02T10:00Z")
    assert profile.environment.space_weather.f107.source == "celestrak.csv"
    with pytest.raises(hfray.InputError, match="the limit is 2"):
        hfray.trace(**scene, frequency_mhz=14, elevation_deg=range(3))

    hfray.configure()
    with pytest.raises(hfray.InputError, match="f107: is required"):
        hfray.profile(at="JN58", time="2030-03-02T10:00Z")
    assert profile.render("csv").startswith("height_km,")


@pytest.mark.parametrize(
    ("settings", "text"),
    [({"max_ray": 1}, "max_ray: is no setting; there are .*max_rays"), ({"threads": 0}, "threads: 0 is not in")],
)
def test_a_bad_setting_is_named(settings, text):
    with pytest.raises(hfray.InputError, match=text):
        hfray.configure(**settings)


def test_an_id_names_a_fit_of_this_process(scene):
    rays = {"frequency_mhz": 14, "elevation_deg": 10}
    first = hfray.trace(**scene, **rays)
    assert hfray.trace(environment_id=first.environment.id, **rays).rays[0].to_dict() == first.rays[0].to_dict()
