#!/usr/bin/env python3
"""Compares the CPU time of traces with that of another build, such as an earlier release."""

import argparse
import asyncio
from collections.abc import Callable

from harness import ROOT, Client, cpu_seconds, running, serve, trace, verdict

FAN = {"elevation_deg": {"from": 2, "to": 40, "step": 0.2}}
MID_LATITUDES = {"tx": "JN58", "rx": "IM99", "time": "2024-03-20T12:00Z", "kp": 2, "by": None}
MANY_HOPS = {"elevation_deg": {"from": 2, "to": 24, "step": 0.01}, "max_hops": 1, "points": False}

# Each case makes its nth request. A new flux makes a new environment, so the cache is of no help.
CASES: dict[str, Callable[[int], bytes]] = {
    "the sample problem, cold": lambda n: trace(f107=200 + n * 1e-4, **FAN),
    "a mid-latitude fan, cold": lambda n: trace(f107=150 + n * 1e-4, **FAN, **MID_LATITUDES),
    "2,201 hops through a cached fit": lambda _: trace(**MANY_HOPS),
}


async def cost_ms(servers: dict[int, int], request: Callable[[int], bytes], count: int) -> list[float]:
    """The CPU time of one request on each server, given by port and process. They take turns."""
    clients = [Client(port) for port in servers]
    for client in clients:
        await client.send(request(0))
    before = [cpu_seconds(pid) for pid in servers.values()]
    for n in range(1, count + 1):
        for client in clients:
            if (status := (await client.send(request(n))).status) != 200:
                raise SystemExit(f"port {client.port} answered {status}")
    return [1e3 * (cpu_seconds(pid) - start) / count for pid, start in zip(servers.values(), before)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the binary to compare with")
    parser.add_argument("--binary", default=str(ROOT / "target/release/hfray"))
    parser.add_argument("--port", type=int, default=18300, help="the first loopback port to use")
    parser.add_argument("--requests", type=int, default=100, help="of each case")
    options = parser.parse_args()
    ours, theirs, checks = options.port, options.port + 1, {}
    with (
        running([*serve(options.binary, ours), "--threads", "1"], ours) as new,
        running([*serve(options.other, theirs), "--threads", "1"], theirs) as old,
    ):
        for name, request in CASES.items():
            servers = {ours: new.pid, theirs: old.pid}
            new_ms, old_ms = asyncio.run(cost_ms(servers, request, options.requests))
            claim = f"{name}: {new_ms:.1f} ms against {old_ms:.1f}, or {new_ms / old_ms:.2f} times"
            checks[claim] = new_ms <= old_ms
    verdict(checks)


if __name__ == "__main__":
    main()
