"""Arrays, data frames and data sets, against the JSON."""

import numpy as np
import pandas as pd
import pytest

import hfray

pytestmark = pytest.mark.filterwarnings("ignore::hfray.HfrayWarning")


@pytest.fixture
def fan(scene):
    """The third ray escapes."""
    return hfray.trace(**scene, frequency_mhz=21, elevation_deg=[10, 15, 80, 12], max_hops=2)


def test_a_table_gives_each_member_as_an_array(fan):
    rays = fan.to_dict()["rays"]
    assert fan.rays.elevation_deg.tolist() == [10, 15, 80, 12]
    assert fan.rays.hops.lat.tolist() == [hop["lat"] for ray in rays for hop in ray["hops"]]
    assert [track.tolist() for track in fan.rays.points.height_km] == [ray["points"]["height_km"] for ray in rays]
    np.testing.assert_array_equal(fan.rays.end.height_km, [np.nan, np.nan, rays[2]["end"]["height_km"], np.nan])
    assert fan.rays[0].end is None and fan.rays.end[0] is None
    assert len(fan.rays[2].hops) == len(fan.rays.crossings.at.lat) == 0


def test_rows_are_picked_as_in_numpy(fan):
    landed = fan.rays[fan.rays.outcome == "landed"]
    assert landed.elevation_deg.tolist() == [10, 15, 12]
    assert landed[::-1].hops[0].to_dict() == fan.rays[-1].hops[0].to_dict()
    assert fan.rays[[2]].to_pandas()["outcome"].tolist() == ["escaped"]
    with pytest.raises(IndexError):
        fan.rays[4]
    with pytest.raises(AttributeError, match=r"has no elevation, but .*elevation_deg"):
        _ = fan.rays.elevation


def test_changing_an_array_leaves_the_answer_alone(fan):
    before = fan.to_dict()
    fan.rays[0].points.height_km[:] = 0
    fan.rays.hops.lat[:] = 0
    assert fan.to_dict() == before


def test_a_fan_has_a_row_for_each_landing_and_keeps_a_ray_that_has_none(fan):
    frame = fan.to_pandas()
    assert frame["rays.elevation_deg"].tolist() == [10, 10, 15, 15, 80, 12, 12]
    assert frame["hops.index"].tolist() == [0, 1, 0, 1, pd.NA, 0, 1]
    assert frame["elevation_deg"].dropna().tolist() == fan.rays.hops.elevation_deg.tolist()
    ranges_km = fan.to_xarray()["ground_range_km"].sel({"rays.elevation_deg": 12}).squeeze()
    assert ranges_km.values.tolist() == fan.rays[3].hops.ground_range_km.tolist()


def test_a_forecast_is_by_time_and_frequency(scene):
    day = hfray.forecast(**scene, hours=3, frequency_mhz=[21.1, 14.1])
    frame, data, one = day.to_pandas(), day.to_xarray(), day.hours[2].frequencies[1]
    assert len(frame) == 6 and frame["time"].iloc[-1] == pd.Timestamp("2024-03-20T14:00Z")
    assert frame.iloc[-1][["muf_mhz", "snr_db"]].tolist() == [day.hours[2].muf_mhz, one.snr_db]
    assert data["muf_mhz"].dims == ("time",)
    assert data["snr_db"].sel(time="2024-03-20T14:00", frequency_mhz=14.1) == one.snr_db

    paths = day.to_pandas("hours.frequencies.paths").dropna(subset="paths.index")
    assert len(paths) > 6 and paths["delay_ms"].tolist() == day.hours.frequencies.paths.delay_ms.tolist()
    with pytest.raises(hfray.InputError, match="rows: ForecastResponse has no table paths, but hours"):
        day.to_pandas("paths")


def test_sites_that_share_a_name_stay_apart(scene):
    del scene["rx"]
    sites = [{"name": "A", "at": "JN58", "frequency_mhz": 7}, {"name": "A", "at": "IM58", "frequency_mhz": [14, 21]}]
    network = hfray.network(**scene, sites=sites)
    assert sorted(network.to_pandas()["frequency_mhz"]) == [7, 14, 21]
    assert network.to_xarray()["snr_db"].count() == 3


def test_a_map_is_by_latitude_and_longitude(scene):
    del scene["rx"]
    area = hfray.coverage(**scene, frequency_mhz=14, max_range_km=1500, grid_deg=5)
    snr_db = area.to_xarray()["snr_db"]
    assert snr_db.dims == ("lat", "lon") and snr_db.count() == len(area.cells) > 10
    assert all(snr_db.sel(lat=cell.lat, lon=cell.lon) == cell.snr_db for cell in area.cells)


def test_a_square_grid_has_its_axes_the_right_way_round(scene):
    cut = hfray.section(**scene, bearing_offset_deg=[0, 3], range_km=[0, 900], height_km=[150, 300])
    expected = cut.to_dict()["sections"][1]["log10_ne_cm3"][0][1]
    node = {"bearing_offset_deg": 3, "range_km": 0, "height_km": 300}
    assert cut.sections[1].log10_ne_cm3[0, 1] == cut.to_xarray()["log10_ne_cm3"].sel(node) == expected
    assert cut.to_pandas().set_index(list(node)).loc[(3, 0, 300), "log10_ne_cm3"] == expected


def test_a_profile_is_by_height(scene):
    del scene["rx"]
    profile = hfray.profile(at=scene.pop("tx"), **scene, height_km=np.array([100, 200, 300]))
    assert profile.to_pandas()["ne_cm3"].tolist() == profile.to_dict()["ne_cm3"]
    assert profile.to_xarray()["ne_cm3"].sel(height_km=200) == profile.ne_cm3[1]
