#!/usr/bin/env python3
"""Offers ten times the load that the server can carry, with a new environment in every request."""

import asyncio
import itertools
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from harness import Client, arguments, get, percentile, resident_mb, running, serve, trace, verdict

SERIAL = itertools.count()


def cold_request() -> bytes:
    elevations = {"from": 2, "to": 40, "step": 0.2}
    return trace(f107=100 + next(SERIAL) * 1e-4, elevation_deg=elevations)


async def capacity_per_s(client: Client, seconds: float) -> float:
    """What eight clients get who each wait for one answer before asking again."""
    end = time.monotonic() + seconds

    async def keep_asking() -> int:
        served = 0
        while time.monotonic() < end:
            served += (await client.send(cold_request())).status == 200
        return served

    return sum(await asyncio.gather(*(keep_asking() for _ in range(8)))) / seconds


async def offer(client: Client, rate_per_s: float, seconds: float) -> Counter[int | str]:
    """Sends on schedule whether or not answers come."""
    statuses: Counter[int | str] = Counter()

    async def ask() -> None:
        reply = await client.send(cold_request())
        bare = reply.status == 503 and "retry-after" not in reply.headers
        statuses["503 without Retry-After" if bare else reply.status] += 1

    started, sent = time.monotonic(), 0
    async with asyncio.TaskGroup() as requests:
        while (elapsed := time.monotonic() - started) < seconds:
            while sent < elapsed * rate_per_s:
                requests.create_task(ask())
                sent += 1
            await asyncio.sleep(0.005)
    return statuses


def watch(port: int, pid: int, seconds: float) -> list[tuple[float, float]]:
    """The time that /healthz takes on a new connection, and the memory, 20 times a second."""

    async def probe() -> list[tuple[float, float]]:
        samples, end = [], time.monotonic() + seconds
        while time.monotonic() < end:
            reply = await Client(port).send(get("/healthz").replace(b"Host", b"Connection: close\r\nHost"))
            samples.append((reply.seconds if reply.status == 200 else float("inf"), resident_mb(pid)))
            await asyncio.sleep(0.05)
        return samples

    return asyncio.run(probe())


def main() -> None:
    options = arguments(__doc__, seconds=120)
    port, seconds = options.port, options.seconds
    with running(serve(options.binary, port), port) as server, ProcessPoolExecutor(1) as aside:
        capacity = asyncio.run(capacity_per_s(Client(port), min(seconds, 5)))
        watching = aside.submit(watch, port, server.pid, seconds)
        statuses = asyncio.run(offer(Client(port), 10 * capacity, seconds))
        health_s, memory_mb = (list(column) for column in zip(*watching.result()))

    quarter = len(memory_mb) // 4
    peaks = [round(max(memory_mb[i * quarter : (i + 1) * quarter])) for i in range(4)]
    offered, health_ms = statuses.total() / seconds, 1e3 * percentile(health_s, 0.99)
    verdict({
        f"offered {offered:.0f}/s against a capacity of {capacity:.0f}/s": offered > 9.9 * capacity,
        f"only 200 and 503: {dict(statuses)}": set(statuses) == {200, 503},
        f"/healthz under 50 ms at the 99th percentile: {health_ms:.1f}": health_ms < 50,
        f"memory under 512 MB; peak by quarter: {peaks}": max(memory_mb) < 512,
        "memory level: the last quarter within 10 % of the second": peaks[3] < 1.1 * peaks[1],
    })


if __name__ == "__main__":
    main()
