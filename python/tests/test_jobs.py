"""Every job against the server."""

import inspect
import json
import pickle
from urllib.error import HTTPError

import numpy as np
import pytest

import hfray
from hfray import _jobs

pytestmark = pytest.mark.filterwarnings("ignore::hfray.HfrayWarning")


def posts(server):
    paths = json.loads(server.text("/openapi.json"))["paths"].values()
    return {path["post"]["operationId"]: path["post"] for path in paths if "post" in path}


def exactly(plain):
    """Tells 1 from 1.0 and from true, which `==` does not. Only the server's cache outlives a test."""
    return json.dumps(plain, sort_keys=True).replace('"cached": true', '"cached": false')


def assert_reads_as(value, plain):
    """Every member of the JSON is an attribute with the same value."""
    if isinstance(value, hfray.Record):
        for name, member in plain.items():
            assert_reads_as(getattr(value, name), member)
    elif isinstance(value, hfray.Table) or (isinstance(value, np.ndarray) and value.dtype == object):
        for element, member in zip(value, plain, strict=True):
            assert_reads_as(element, member)
    elif isinstance(value, np.ndarray):
        np.testing.assert_array_equal(value, np.array(plain, value.dtype))
    else:
        assert value == plain and not isinstance(plain, list)


def test_there_is_a_function_for_each_job(server):
    assert sorted(posts(server)) == _jobs.__all__
    assert {"tx", "power_kw", "frequency_mhz"} <= set(inspect.signature(hfray.link).parameters)


@pytest.mark.parametrize("job", _jobs.__all__)
def test_the_answer_is_the_servers(server, job):
    request = posts(server)[job]["requestBody"]["content"]["application/json"]["example"]
    answer = getattr(hfray, job)(**request)
    assert exactly(answer.to_dict()) == exactly(json.loads(server.text(f"/v1/{job}", request)))
    assert_reads_as(answer, answer.to_dict())
    assert pickle.loads(pickle.dumps(answer)).to_dict() == answer.to_dict()
    assert not answer.to_pandas().empty and answer.to_xarray().data_vars
    assert repr(answer).startswith(type(answer).__name__)


def test_a_fan_with_every_kind_of_ray_is_the_servers(server, scene):
    request = scene | {
        "rx": {"lat": 38, "lon": 23, "height_km": 150},
        "frequency_mhz": [7, 28],
        "mode": ["O", "X"],
        "elevation_deg": [5, 15, 80],
        "doppler": True,
    }
    fan, expected = hfray.trace(**request), json.loads(server.text("/v1/trace", request))
    assert {"landed", "escaped"} <= set(fan.rays.outcome) and len(fan.rays.crossings) > 0
    assert exactly(fan.to_dict()) == exactly(expected)


@pytest.mark.parametrize("job", ["trace", "link"])
def test_a_refusal_is_the_servers(server, scene, job):
    request = scene | {"hours": 3}
    with pytest.raises(HTTPError) as refused:
        server.text(f"/v1/{job}", request)
    with pytest.raises(hfray.InputError) as raised:
        getattr(hfray, job)(**request)
    assert str(raised.value) == json.load(refused.value)["detail"]


def test_figures_and_tables_are_the_servers(server, scene):
    request = scene | {"frequency_mhz": [14.1, 21.1]}
    link = hfray.link(**request)
    assert link._repr_svg_() == server.text("/v1/link?format=svg", request)
    assert link.render("paths") == server.text("/v1/link?format=paths", request)
    with pytest.raises(hfray.InputError, match="format: must be one of"):
        link.render("geojson")


def test_an_answer_without_a_figure_shows_as_text(scene):
    assert hfray.sky(**scene)._repr_svg_() is None
    assert hfray.trace(**scene, frequency_mhz=14, elevation_deg=10, points=False)._repr_svg_() is None
