#!/usr/bin/env python3
"""Times the refusal of absurd requests, with the server's address space capped at 1 GB."""

import asyncio
import gzip
import json

from harness import Client, arguments, post, running, serve, trace, verdict

GZIP = "Content-Encoding: gzip\r\n"


def absurd_requests() -> dict[str, bytes]:
    spaces = gzip.compress(b" " * 500_000_000)
    return {
        "a billion rays": trace(elevation_deg={"from": 0, "to": 90, "step": 9e-8}),
        "a zero step": trace(elevation_deg={"from": 2, "to": 40, "step": 0}),
        "a negative step": trace(elevation_deg={"from": 2, "to": 40, "step": -2}),
        "nesting a million deep": post("/v1/trace", b'{"tx":' + b"[" * 1_000_000),
        "a 2 GB gzip bomb": post("/v1/trace", spaces * 4, GZIP),
        "one that hides its size": post("/v1/trace", spaces * 4 + gzip.compress(b"{}"), GZIP),
    }


async def measure(port: int) -> dict[str, bool]:
    checks, client = {}, Client(port)
    for name, request in absurd_requests().items():
        replies = [await client.send(request) for _ in range(5)]
        slowest_ms = 1e3 * max(reply.seconds for reply in replies)
        refused = all(reply.status in (413, 422) for reply in replies)
        detail = json.loads(replies[0].body)["detail"] if refused else replies[0].status
        checks[f"{name}: {slowest_ms:.1f} ms at worst ({detail})"] = refused and slowest_ms < 100
    after = await asyncio.gather(*(client.send(trace(f107=100 + i)) for i in range(60)))
    checks["60 cold requests are then served"] = all(reply.status == 200 for reply in after)
    return checks


def main() -> None:
    options = arguments(__doc__)
    with running(serve(options.binary, options.port), options.port, cap_bytes=10**9):
        verdict(asyncio.run(measure(options.port)))


if __name__ == "__main__":
    main()
