"""The examples, and the code in the docs, type-checked and run as they stand."""

import re
import subprocess
import sys
from pathlib import Path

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
