"""The examples, and the code in the docs, type-checked and run as they stand."""

import re
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from conftest import ROOT


def python(*arguments, folder):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def blocks(page):
    return re.findall(r"^```python\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """One for all the tests, so that mypy reads the libraries once."""
    return tmp_path_factory.mktemp("docs")


def check_and_run(code, folder):
    (folder / "example.py").write_text(code)
    python("-m", "mypy", "--strict", "example.py", folder=folder)
    return python("-W", "error::UserWarning", "example.py", folder=folder)


def test_the_page_about_the_package_runs(folder):
    assert "MHz" in check_and_run("\n".join(blocks("python.md")), folder)


def test_a_type_checker_catches_wrong_fields_and_members(folder):
    # Under --strict, a comment that hides no error is itself an error.
    wrong = """import hfray
link = hfray.link(frequency=14)  # type: ignore[call-arg]
hfray.link(mode="Z")  # type: ignore[arg-type]
hfray.trace(tx="FN31")  # type: ignore[call-arg]
link.muf  # type: ignore[attr-defined]
link.muf_mhz + 1  # type: ignore[operator]
link.frequencies[0].snr_db.shape  # type: ignore[attr-defined]
link.frequencies.snr_db.shape
"""
    (folder / "wrong.py").write_text(wrong)
    python("-m", "mypy", "--strict", "wrong.py", folder=folder)


def test_the_fan_through_a_grid_bends_away_from_the_denser_side(folder):
    printed = check_and_run((ROOT / "examples/own_grid.py").read_text(), folder)
    norths_km = [float(km) for km in re.findall(r"(-?[\d.]+) km north", printed)]
    assert len(norths_km) >= 4 and min(norths_km) > 0


def test_the_forecast_frame_has_a_line_for_each_hour(folder):
    printed = check_and_run((ROOT / "examples/forecast_frame.py").read_text(), folder)
    assert len(re.findall(r"^\d\d:00 ", printed, re.MULTILINE)) == 24


def test_the_ionogram_recedes_as_the_frequency_rises(folder):
    printed = check_and_run((ROOT / "examples/backscatter_ionogram.py").read_text(), folder)
    edges_km = [float(km) for km in re.findall(r"from +(\d+) km", printed)]
    assert len(edges_km) >= 10 and edges_km[-5:] == sorted(edges_km[-5:]) and edges_km[-1] > 3 * edges_km[0]
    assert "leading edge" in (folder / "backscatter.svg").read_text()


def test_the_watterson_channel_brings_the_power_of_its_taps(folder):
    printed = check_and_run((ROOT / "examples/watterson_channel.py").read_text(), folder)
    *taps_dbw, mean_dbw = (float(dbw) for dbw in re.findall(r"(-[\d.]+) dBW", printed))
    # Five minutes hold some hundreds of fades, so the mean has a deviation of about 0.2 dB.
    assert len(taps_dbw) >= 2
    assert mean_dbw == pytest.approx(10 * np.log10(sum(10 ** (dbw / 10) for dbw in taps_dbw)), abs=1)


def test_a_watterson_tap_has_its_delay_shift_and_spread():
    example = runpy.run_path(str(ROOT / "examples/watterson_channel.py"))
    through, count, rate_hz = example["through"], example["SAMPLES"], example["RATE_HZ"]
    # The first tap only sets the origin of the delays.
    taps = {"delay_ms": [5, 7.5], "received_power_dbw": [-300, 0], "doppler_hz": [0, 3], "doppler_spread_hz": [1, 10]}
    taps, random = SimpleNamespace(**{name: np.array(two) for name, two in taps.items()}), np.random.default_rng(0)
    assert abs(through(taps, np.eye(1, count)[0], random)).argmax() == 0.0025 * rate_hz

    spectrum, offsets_hz = (
        abs(np.fft.fft(through(taps, np.ones(count), random))) ** 2,
        np.fft.fftfreq(count, 1 / rate_hz),
    )
    shift_hz = np.average(offsets_hz, weights=spectrum)
    assert shift_hz == pytest.approx(3, abs=0.3)
    assert 2 * np.sqrt(np.average((offsets_hz - shift_hz) ** 2, weights=spectrum)) == pytest.approx(10, rel=0.05)


def test_a_client_generated_from_the_document_works(server, folder, monkeypatch):
    # The generator formats its output with the ruff that is beside it.
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    generate = ["generate", "--path", ROOT / "openapi.yaml", "--meta", "none", "--output-path", "hfray_client"]
    said = subprocess.run([sys.executable, "-m", "openapi_python_client", *generate], cwd=folder, capture_output=True)
    assert re.findall(r"WARNING parsing (\S+ \S+)|Unable to", (said.stdout + said.stderr).decode()) == ["POST /v1/deck"]

    # That module is the generator's own, whatever the document says, and has a fault in its types.
    (folder / "mypy.ini").write_text("[mypy]\n[mypy-hfray_client.client]\nignore_errors = True\n")
    power_w, muf_mhz = check_and_run(
        blocks("integration.md")[-1].replace("http://localhost:8080", server.url), folder
    ).split()
    assert float(power_w) == 400 and 20 < float(muf_mhz) < 40
