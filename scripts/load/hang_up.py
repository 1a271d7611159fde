#!/usr/bin/env python3
"""Hangs up on huge requests and times how long the server goes on computing.

While each runs, it also times a small request.
"""

import asyncio
import json
import time

from harness import SAMPLE, Client, arguments, cpu_seconds, post, running, serve, trace, verdict

SCENE = {name: SAMPLE[name] for name in ("tx", "time", "f107", "kp")}
HUGE = {
    "a fan": trace(
        elevation_deg={"from": 1, "to": 30, "step": 0.0005},
        frequency_mhz=9,
        tolerance_km=1e-6,
        points=False,
    ),
    "a fit": trace(
        smoothing={"method": "akp1991", "spacing_km": 50, "max_error": 1e-9, "max_iterations": 10000}
    ),
    "a coverage map": post(
        "/v1/coverage",
        json.dumps(SCENE | {"frequency_mhz": 10, "max_range_km": 15000, "grid_deg": 1}).encode(),
    ),
}


async def last_busy_ms(pid: int) -> float:
    """When, over the next second, the server last used more than a fifth of a core for 50 ms."""
    started, samples = time.monotonic(), []
    while (elapsed := time.monotonic() - started) < 1:
        samples.append((elapsed, cpu_seconds(pid)))
        await asyncio.sleep(0.01)
    busy = [when for (when, before), (_, after) in zip(samples, samples[5:]) if after - before > 0.011]
    return 1e3 * (max(busy, default=0) + 0.01)


async def measure(port: int, pid: int) -> dict[str, bool]:
    checks, client = {}, Client(port)
    await client.send(trace())
    for name, request in HUGE.items():
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(request)
        answered = asyncio.create_task(reader.read(1))
        await asyncio.sleep(0.3)
        small = await client.send(trace())
        still_running = not answered.done()
        writer.close()
        freed_ms, small_ms = await last_busy_ms(pid), 1e3 * small.seconds
        checks[f"{name}: still running at the hang-up"] = still_running
        checks[f"{name}: the cores are free within 200 ms: {freed_ms:.0f}"] = freed_ms < 200
        passed = small.status == 200 and small_ms < 200
        checks[f"{name}: a small request beside it takes under 200 ms: {small_ms:.0f}"] = passed
    return checks


def main() -> None:
    options = arguments(__doc__)
    with running(serve(options.binary, options.port), options.port) as server:
        verdict(asyncio.run(measure(options.port, server.pid)))


if __name__ == "__main__":
    main()
