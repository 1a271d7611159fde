"""Sends the same requests to two hfray binaries, and reports the largest difference in each field.

    python3 scripts/compare-answers.py OLD NEW [--count 300] [--jobs link,forecast] [-- SERVE_FLAGS]

The requests are the examples and seeded ones of every job and model, some with a fault in them.
Each binary runs as a server on a free loopback port. The HLISM models are compared if
HFRAY_HLISM_DIR is set, and otherwise their refusals are. The exit status is 1 if any field differs
by more than --tolerance.

An id is a hash that any build may change. So ids are numbered in the order in which they first
appear, and the numbers are compared: two builds agree if the same requests share an id.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

Json = dict[str, Any]

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
JOBS = ["trace", "section", "profile", "sky", "link", "forecast", "network", "coverage"]
TIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ"
# As `environment_id`, it stands for the last id that the server in question gave.
LAST_ID = "last"
# Several jobs are asked about each scene, so that the sharing of fits is compared too.
JOBS_A_SCENE = 3

HEIGHTS_KM = [60, 90, 110, 150, 200, 250, 300, 350, 450, 600]
DENSITIES_CM3 = [10, 5e3, 1.2e5, 1.5e5, 3e5, 7e5, 1e6, 8.5e5, 4e5, 1e5]
# Each of these is refused or draws a warning, at least with some models.
FAULTS: list[Json] = [
    {"f107": 20},
    {"f107": None},
    {"kp": None},
    {"time": None},
    {"tx": None},
    {"rx": None, "path": "long"},
    {"sunspot_number": 80},
    {"f107": None, "sunspot_number": 80},
    {"protons_pfu": -1},
    {"ionosondes": True},
    {"ap": list(range(20))},
    {"ionosphere": {"model": "hlism"}, "by": None},
    {"ionosphere": {"disturbances": False}, "by": "-"},
    {"smoothing": {"spacing_km": 5}},
    {"smoothing": {"method": "spline", "max_error": 0.1}},
    {"smoothing": {"max_iterations": 1}},
    {"smoothing": {"min_height_km": 300, "max_height_km": 350}},
    {"observations": [{"at": "JO62", "time": "2024-03-20T12:00:00Z"}]},
    {"environment_id": "0" * 32},
]


def place_near(rng: random.Random, centre: Json, within_deg: float) -> Json:
    lat = max(-89.0, min(89.0, centre["lat"] + rng.uniform(-within_deg, within_deg)))
    lon = (centre["lon"] + rng.uniform(-within_deg, within_deg) + 180) % 360 - 180
    return {"lat": round(lat, 2), "lon": round(lon, 2)}


def model(rng: random.Random, tx: Json) -> Json:
    """The fields that choose the ionosphere."""
    profile = {"model": "grid", "height_km": HEIGHTS_KM, "ne_cm3": DENSITIES_CM3}
    lats = [max(-90.0, min(90.0, tx["lat"] + step)) for step in (-20, 0, 20)]
    columns = [[[ne * rng.uniform(0.8, 1.2) for ne in DENSITIES_CM3] for _ in lats] for _ in lats]
    regional = {"lat": lats, "lon": [tx["lon"] + step for step in (-30, 0, 30)], "ne_cm3": columns}
    layer = {"model": "CHAPX", "fc_mhz": 7.5, "hm_km": 280, "scale_km": 55, "alpha": 0.5}
    analytic = {"model": "analytic", "density": layer}
    by = rng.choice("+-")
    others: list[Json] = [
        {"ionosphere": {"model": "global", "disturbances": False}},
        {"by": by},
        {"ionosphere": {"model": "blended"}, "by": by},
        {"ionosphere": {"model": "hlism"}, "by": by},
        {"ionosphere": profile},
        {"ionosphere": profile | regional},
        {"ionosphere": analytic},
        {"ionosphere": analytic | {"field": {"model": "DIPOLY", "fh0_mhz": 0.85}}},
    ]
    return rng.choice(others) if rng.random() < 0.5 else {}


def scene(rng: random.Random) -> Json:
    """The fields that all jobs share."""
    lat = math.degrees(math.asin(rng.uniform(-0.95, 0.95)))
    tx = {"lat": round(lat, 2), "lon": round(rng.uniform(-180, 180), 2)}
    rx = place_near(rng, tx, rng.choice([3, 15, 15, 40, 90]))
    time = datetime(2010, 1, 1) + timedelta(minutes=rng.randrange(14 * 365 * 24 * 60))
    fields: Json = {"tx": tx, "rx": rx, "time": time.strftime(TIME_FORMAT), **model(rng, tx)}
    fields |= {"f107": rng.randint(70, 220), "kp": rng.choice([0, 1, 2, 2, 3, 5, 7])}
    wave = {"amplitude": 0.1, "wavelength_km": 400, "period_min": 30, "bearing_deg": 150}
    soundings = [
        {
            "at": place_near(rng, tx, 10),
            "time": (time - timedelta(hours=hours)).strftime(TIME_FORMAT),
            "fof2_mhz": round(rng.uniform(3, 10), 2),
        }
        for hours in (0, 1, 2, 30, 300)
    ]
    extras: list[Json] = [
        {"path": "long"},
        {"earth": "wgs84"},
        {"rx": rx | {"height_km": rng.choice([10, 1200])}},
        {"f107": None, "sunspot_number_v2": rng.randint(0, 200)},
        {"ap": rng.choice([15, [4, 7, 15, 48, 80]])},
        {"xray_w_m2": "M5", "protons_pfu": 100},
        {"observations": soundings},
        {"smoothing": {"method": rng.choice(["spline", "akp", "akp1991"])}},
        {"ionosphere": fields.get("ionosphere", {}) | {"waves": [wave]}},
    ]
    for extra in extras:
        fields |= extra if rng.random() < 0.1 else {}
    return fields


def job_fields(rng: random.Random, job: str, shared: Json) -> Json:
    """A job's own fields. None takes a shared field out."""
    mhz = sorted(round(rng.uniform(2, 30), 1) for _ in range(3))
    tx, heads, doppler = shared["tx"], rng.random() < 0.5, rng.random() < 0.2
    antenna = rng.choice([None, "dipole", "vertical"])
    radio = {"frequency_mhz": mhz, "tx_antenna": antenna, "signal": rng.choice([None, "cw", "am"])}
    fan = {"frequency_mhz": mhz[:2], "elevation_deg": [4, 15, 40, 80], "mode": ["O", "X"]}
    sites = [{"at": place_near(rng, tx, 20)} for _ in range(3)]
    area = {"frequency_mhz": mhz[1], "max_range_km": rng.choice([800, 2500]), "grid_deg": 4}
    return {
        "trace": fan | {"points": heads, "doppler": doppler},
        "section": {"height_km": [100, 200, 300, 400], "smoothed": heads},
        "profile": {"at": tx, "tx": None, "rx": None, "height_km": HEIGHTS_KM},
        "sky": {},
        "link": radio | {"paths": heads, "doppler": doppler},
        "forecast": radio | {"hours": 4, "paths": rng.random() < 0.25},
        "network": radio | {"rx": None, "sites": sites, "hours": 2},
        "coverage": radio | area | {"rx": None},
    }[job]


def seeded_requests(seed: int, jobs: list[str]) -> Iterator[tuple[str, Json]]:
    rng = random.Random(seed)
    while True:
        shared = scene(rng)
        for turn, job in enumerate(rng.choices(jobs, k=JOBS_A_SCENE)):
            by_id = turn > 0 and rng.random() < 0.15
            fields = ({"environment_id": LAST_ID} if by_id else shared) | job_fields(rng, job, shared)
            fields |= rng.choice(FAULTS) if rng.random() < 0.12 else {}
            yield job, {name: value for name, value in fields.items() if value is not None}


def example_requests() -> Iterator[tuple[str, Json]]:
    for path in sorted(EXAMPLES.glob("sample-*.json")):
        yield path.stem.split("-")[1], json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(EXAMPLES.glob("*.deck")):
        yield "deck", {"deck": path.read_text(encoding="utf-8")}


@dataclass
class Server:
    address: str
    # The number of each id that it has given.
    ids: dict[str, int] = field(default_factory=dict)
    last_id: str = "0" * 32

    def answer(self, job: str, request: Json) -> Json:
        if request.get("environment_id") == LAST_ID:
            request = request | {"environment_id": self.last_id}
        connection = HTTPConnection(self.address)
        headers = {"Content-Type": "application/json"}
        connection.request("POST", f"/v1/{job}", json.dumps(request), headers)
        reply = connection.getresponse()
        body = json.loads(reply.read(), object_hook=self.number_id)
        connection.close()
        body.pop("request_id", None)
        return {"http_status": reply.status, **body}

    def number_id(self, members: Json) -> Json:
        if "id" in members and "cached" in members:
            self.last_id = members["id"]
            members["id"] = f"number {self.ids.setdefault(self.last_id, len(self.ids))}"
        return members


@contextmanager
def serving(binary: Path, flags: list[str]) -> Iterator[Server]:
    command = [str(binary.resolve()), "serve", "--listen", "127.0.0.1:0", *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        try:
            log = ""
            for line in process.stderr:
                if "listening" in line:
                    break
                log += line
            else:
                sys.exit(f"{binary} did not start:\n{log}")
            # The server would block once the pipe of its log was full.
            threading.Thread(target=deque, args=(process.stderr, 0), daemon=True).start()
            yield Server(urlsplit(json.loads(line)["url"]).netloc)
        finally:
            process.kill()


def differences(name: str, old: Any, new: Any) -> Iterator[tuple[str, float, Any, Any]]:
    """Each field that differs, and by how much: infinitely, unless both values are numbers."""
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for member in sorted(old.keys() | new.keys()):
            yield from differences(f"{name}.{member}", old.get(member), new.get(member))
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield f"{name} (length)", math.inf, len(old), len(new)
        else:
            for pair in zip(old, new):
                yield from differences(f"{name}[]", *pair)
    else:
        are_numbers = {type(old), type(new)} <= {int, float}
        yield name, abs(new - old) if are_numbers else math.inf, old, new


@dataclass
class Largest:
    """The largest difference in one field, and the requests in which the field differs at all."""

    size: float = 0.0
    example: str = ""
    requests: set[int] = field(default_factory=set)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("--count", type=int, default=300, help="seeded requests (default 300)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", default=",".join([*JOBS, "deck"]), help="default: %(default)s")
    parser.add_argument("--tolerance", type=float, default=0.0, help="in each field's own unit")
    parser.add_argument("--show", type=int, metavar="N", help="only print request number N")
    own = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    options = parser.parse_args(sys.argv[1:own])
    options.serve_flags, options.jobs = sys.argv[own + 1 :], options.jobs.split(",")
    if unknown := set(options.jobs) - {*JOBS, "deck"}:
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    return options


def main() -> int:
    options = arguments()
    requests = [(job, request) for job, request in example_requests() if job in options.jobs]
    if jobs := [job for job in JOBS if job in options.jobs]:
        requests += islice(seeded_requests(options.seed, jobs), options.count)
    if options.show is not None:
        print(requests[options.show][0], json.dumps(requests[options.show][1]))
        return 0

    fields: dict[str, Largest] = {}
    refused = 0
    with ExitStack() as stack:
        binaries = [options.old, options.new]
        servers = [stack.enter_context(serving(path, options.serve_flags)) for path in binaries]
        pool = stack.enter_context(ThreadPoolExecutor())
        for number, (job, request) in enumerate(requests):
            old, new = pool.map(Server.answer, servers, [job] * 2, [request] * 2)
            refused += old["http_status"] != 200
            for name, size, before, after in differences(job, old, new):
                largest = fields.setdefault(name, Largest())
                largest.requests.add(number)
                if size > largest.size:
                    largest.size = size
                    largest.example = f"request {number}: {before!r:.120} -> {after!r:.120}"

    for name, largest in sorted(fields.items()):
        size = "differs" if math.isinf(largest.size) else f"{largest.size:.3g}"
        print(f"{name}: {size}, in {len(largest.requests)} answers; {largest.example}")
    print(f"{len(requests)} requests, of which OLD refused {refused}; {len(fields)} fields differ")
    return int(any(largest.size > options.tolerance for largest in fields.values()))


if __name__ == "__main__":
    sys.exit(main())
