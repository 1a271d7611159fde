#!/usr/bin/env python3
"""Sends mixed requests and hang-ups while mock feeds hang, fail, refuse, send nothing or rubbish, and recover."""

import asyncio
import itertools
import json
import os
import random
import statistics
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from harness import Client, arguments, get, post, resident_mb, running, serve, trace, verdict

# Each takes an equal share of the run. The feeds back off for about as long as they have been
# failing, so every outage is followed by a longer recovery.
OUTAGES = ["hang", "fail", "refuse", "empty", "rubbish", "drop"]
PHASES = [phase for outage in OUTAGES for phase in (outage, "good", "good")]
CLIENTS = 4
LIMITED_STATIONS = 5
PROFILE = {"at": "JN58", "time": "now"}
CIRCUIT = {"tx": "FN31", "rx": "FN85", "time": "now", "frequency_mhz": 7}
SLOW_FIT = trace(smoothing={"method": "akp1991", "spacing_km": 100, "max_iterations": 1000, "max_error": 1e-9})


def rows(count: int, step_min: int, **members: object) -> list[dict[str, object]]:
    """Rows of an SWPC file, going back from now."""
    times = (datetime.now(UTC) - timedelta(minutes=back * step_min) for back in range(count))
    return [{"time_tag": when.strftime("%FT%H:%M:00")} | members for when in times]


def stations() -> list[dict[str, object]]:
    when = datetime.now(UTC).strftime("%FT%H:%M:00")
    places = ({"latitude": str(lat), "longitude": str(lon)} for lat in (30, 50) for lon in range(0, 360, 30))
    return [{"time": when, "cs": 80, "fof2": random.uniform(5, 7), "station": place} for place in places]


FILES: dict[str, Callable[[], object]] = {
    "flux.json": lambda: rows(40, 1440, flux=150),
    "kp.json": lambda: rows(40, 180, kp=3),
    "xrays.json": lambda: rows(360, 1, flux=random.uniform(1e-6, 1e-4), energy="0.1-0.8nm"),
    "protons.json": lambda: rows(72, 5, flux=20, energy=">=10 MeV"),
    "wind.json": lambda: rows(1440, 1, by_gsm=random.uniform(-5, 5), active=True),
    "stations.json": stations,
}


class Feeds(BaseHTTPRequestHandler):
    """Serves FILES as the phase dictates."""

    phase = PHASES[0]

    def do_GET(self) -> None:
        phase = Feeds.phase
        if phase in ("hang", "drop"):
            while Feeds.phase == "hang":
                time.sleep(0.05)
            return
        status, body = 200, json.dumps(FILES[self.path[1:]]()).encode()
        if phase == "fail":
            status = random.choice([500, 502, 503])
        elif phase == "refuse":
            status = random.choice([403, 404, 429])
        elif phase == "empty":
            body = random.choice([b"", b"\n"])
        elif phase == "rubbish":
            body = random.choice([random.randbytes(100_000), body[: len(body) // 2], b"<html>"])
        self.send_response(status)
        if status == 429:
            self.send_header("Retry-After", "1")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        pass


class RateLimit(Feeds):
    """Refuses every request as GIRO does: with a 429 that does not say for how long."""

    asked_at: list[float] = []

    def do_GET(self) -> None:
        RateLimit.asked_at.append(time.monotonic())
        self.send_error(429)


def listen(handler: type[Feeds]) -> str:
    server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"


def any_request() -> bytes:
    path, fields = random.choice(
        [
            ("profile", PROFILE),
            ("trace", CIRCUIT | {"elevation_deg": [20, 40]}),
            ("trace", CIRCUIT | {"elevation_deg": 20, "f107": random.uniform(70, 200), "kp": 2}),
            ("link", CIRCUIT),
            ("forecast", CIRCUIT | {"hours": 2}),
        ]
    )
    return post(f"/v1/{path}", json.dumps(fields).encode())


async def metric(client: Client, name: str) -> list[float]:
    """The values of a metric under each of its labels, but for the stations behind the rate limit."""
    lines = (await client.send(get("/metrics"))).body.decode().splitlines()
    return [float(line.split()[-1]) for line in lines if line.startswith(f"hfray_{name}{{") and "limited" not in line]


async def measure(port: int, pid: int, seconds: float) -> dict[str, bool]:
    client, statuses, memory_mb = Client(port), Counter[int](), list[float]()
    failed_in, readiness, kept = defaultdict[str, float](float), list[int](), list[int]()
    unready_at_first = (await client.send(get("/readyz"))).status == 503
    end = time.monotonic() + seconds

    async def keep_asking() -> None:
        while time.monotonic() < end:
            statuses[(await client.send(any_request())).status] += 1
            await asyncio.sleep(0.02)

    async def keep_hanging_up() -> None:
        while time.monotonic() < end:
            _, writer = await asyncio.open_connection("127.0.0.1", port)
            writer.write(random.choice([SLOW_FIT, any_request()]))
            await asyncio.sleep(random.uniform(0, 0.6))
            writer.close()

    async def change_phases() -> None:
        for Feeds.phase in PHASES:
            share_s = seconds / len(PHASES)
            # The first half lets the readings of the phase before come to their end.
            await asyncio.sleep(share_s / 2)
            before = sum(await metric(client, "space_weather_refresh_failures_total"))
            await asyncio.sleep(share_s / 2)
            failed_in[Feeds.phase] += sum(await metric(client, "space_weather_refresh_failures_total")) - before
            memory_mb.append(resident_mb(pid))
            readiness.append((await client.send(get("/readyz"))).status)
            if Feeds.phase == "empty":
                kept.append((await client.send(post("/v1/profile", json.dumps(PROFILE).encode()))).status)

    askers = (keep_asking() for _ in range(CLIENTS))
    await asyncio.gather(change_phases(), keep_hanging_up(), keep_hanging_up(), *askers)
    await asyncio.sleep(1)
    read_at = await metric(client, "space_weather_last_success_timestamp_seconds")
    failures = await metric(client, "space_weather_refresh_failures_total")
    # The cache fills during the first third.
    third = len(PHASES) // 3
    middle, late = statistics.median(memory_mb[third:-third]), statistics.median(memory_mb[-third:])
    pauses_s = [round(second - first) for first, second in itertools.pairwise(RateLimit.asked_at)]
    return {
        "it listened, unready, while the feeds hung": unready_at_first,
        f"every answer was 200 or 503: {dict(statuses)}": set(statuses) <= {200, 503},
        "most were 200": statuses[200] > statuses[503],
        f"every feed failed: {failures}": len(failures) == len(FILES) and min(failures) > 0,
        "every feed recovered": time.time() - min(read_at) < 5,
        "an empty feed was no failure, and kept its data": failed_in["empty"] == 0 and kept == [200],
        "it was ready from the first recovery on, without the limited stations": set(readiness[2:]) == {200},
        f"the rate limit was tried again, and never within a minute: {pauses_s}": min(pauses_s, default=0) >= 60,
        "no job is left running": not any(await metric(client, "jobs_running")),
        f"memory is level: {middle:.0f} MB, then {late:.0f}": late < 1.15 * middle,
    }


def main() -> None:
    options = arguments(__doc__, seconds=600)
    feeds, limited = listen(Feeds), listen(RateLimit)
    os.environ["no_proxy"] = "127.0.0.1"
    command = serve(options.binary, options.port) + ["--space-weather-refresh-s", "1", "--cache-bytes", "16MiB"]
    for name in FILES:
        flag = "--ionosondes" if name == "stations.json" else "--space-weather"
        command += [flag, f"{feeds}/{name}"]
    for station in range(LIMITED_STATIONS):
        command += ["--ionosondes", f"{limited}/limited-{station}"]
    with running(command, options.port) as server:
        verdict(asyncio.run(measure(options.port, server.pid, options.seconds)))


if __name__ == "__main__":
    main()
