"""A real server on a free loopback port, and settings that are the same on every machine."""

import json
import os
import re
import subprocess
import threading
import urllib.request
from pathlib import Path

import pytest

import hfray

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def no_settings(tmp_path_factory):
    """Gives the path of the binary, and then hides any variables and any installed database."""
    binary = os.environ.get("HFRAY_BINARY", ROOT / "target/debug/hfray")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("HFRAY_") or name.upper().endswith("_PROXY")]:
            patch.delenv(name)
        for name in ("HOME", "XDG_DATA_HOME"):
            patch.setenv(name, str(tmp_path_factory.mktemp("home")))
        yield binary


@pytest.fixture(autouse=True)
def empty_cache(no_settings):
    hfray.configure()


class Server:
    def __init__(self, url):
        self.url = url

    def text(self, path, request=None):
        body = None if request is None else json.dumps(request).encode()
        with urllib.request.urlopen(self.url + path, body, timeout=300) as reply:
            return reply.read().decode()


@pytest.fixture(scope="session")
def server(no_settings):
    command = [no_settings, "serve", "--listen", "127.0.0.1:0", "--log-format", "json", "--compute-timeout", "300"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(found for line in process.stderr if (found := re.search(r"127\.0\.0\.1:[1-9]\d*", line)))
            threading.Thread(target=process.stderr.read, daemon=True).start()
            yield Server(f"http://{address[0]}")
        finally:
            process.terminate()


@pytest.fixture
def scene():
    return {"tx": "IO91", "rx": "KM17", "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2}
