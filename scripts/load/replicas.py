#!/usr/bin/env python3
"""Puts two replicas behind nginx with deploy/nginx.conf, and stops one under load and then the other."""

import asyncio
import itertools
import json
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

from harness import ROOT, Client, Reply, arguments, post, running, serve, trace, verdict

REQUESTS = [trace(f107=100 + step, frequency_mhz=[8, 12, 16]) for step in range(20)]


def nginx(folder: Path, port: int) -> list[str]:
    site = (ROOT / "deploy/nginx.conf").read_text().replace("listen 8080", f"listen 127.0.0.1:{port}")
    for replica in (1, 2):
        site = site.replace(f"hfray-{replica}:8080", f"127.0.0.1:{port + replica}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    config = folder / "nginx.conf"
    config.write_text(f"daemon off; pid {folder}/pid; events {{}} http {{ access_log off; {paths}\n{site} }}")
    folder.chmod(0o755)
    return [shutil.which("nginx") or "/usr/sbin/nginx", "-e", "stderr", "-c", str(config)]


def content(reply: Reply) -> bytes:
    """An answer, less the one thing that may differ between replicas."""
    return reply.body.replace(b'"cached":true', b'"cached":false')


async def measure(port: int, leaving: subprocess.Popen[bytes], seconds: float) -> dict[str, bool]:
    front, first, second = (Client(port + offset) for offset in range(3))
    expected = [content(await first.send(request)) for request in REQUESTS]
    agree = expected == [content(await second.send(request)) for request in REQUESTS]

    only_on_second = json.loads((await second.send(trace(kp=1))).body)["environment"]["id"]
    by_id = json.dumps({"environment_id": only_on_second, "frequency_mhz": 9, "elevation_deg": 9})
    found = [(await front.send(post("/v1/trace", by_id.encode()))).status for _ in range(6)]

    outcomes: Counter[int | str] = Counter()
    turns, end = itertools.cycle(zip(REQUESTS, expected)), time.monotonic() + seconds

    async def keep_asking() -> None:
        while time.monotonic() < end:
            request, answer = next(turns)
            reply = await front.send(request)
            outcomes["different" if reply.status == 200 and content(reply) != answer else reply.status] += 1

    asyncio.get_running_loop().call_later(seconds / 3, leaving.terminate)
    await asyncio.gather(*(keep_asking() for _ in range(16)))
    by_lost_id = by_id.replace(only_on_second, "0" * 32).encode()
    lost = [await front.send(post("/v1/trace", by_lost_id)) for _ in range(10)]
    not_found = {(reply.status, reply.headers["content-type"]) for reply in lost}
    return {
        f"with a replica down, an id that the other lacks gets 404: {not_found}": not_found
        == {(404, "application/problem+json")}
        and all(json.loads(reply.body)["code"] == "not_found" for reply in lost),
        f"both replicas give the same bytes for {len(REQUESTS)} requests": agree,
        "an id that one replica holds works through nginx": set(found) == {200},
        "the stopped replica exited with 0 while the load went on": leaving.poll() == 0,
        f"no request was lost or changed: {dict(outcomes)}": set(outcomes) == {200},
    }


async def own_refusals(port: int) -> dict[str, bool]:
    """What nginx itself tells a page from another origin, once no replica is left."""
    head = "/v1/trace HTTP/1.1\r\nHost: localhost\r\nOrigin: http://localhost:1\r\n"

    async def refusal(length: int) -> tuple[object, ...]:
        reply = await Client(port).send(f"POST {head}Content-Length: {length}\r\n\r\n".encode())
        is_problem = reply.headers["content-type"] == "application/problem+json"
        names = ("access-control-allow-origin", "access-control-expose-headers", "retry-after")
        return reply.status, is_problem and json.loads(reply.body)["code"], *map(reply.headers.get, names)

    large, down = await refusal(1 << 30), await refusal(0)
    preflight = await Client(port).send(f"OPTIONS {head}Access-Control-Request-Method: POST\r\n\r\n".encode())
    return {
        f"a page can read nginx's 413: {large}": large == (413, "limit_exceeded", "*", None, None),
        f"and its 503: {down}": down == (503, "overloaded", "*", "retry-after", "1"),
        "whose preflight passes": (preflight.status, preflight.headers.get("access-control-allow-origin")) == (204, "*"),
    }


def main() -> None:
    options = arguments(__doc__, seconds=15)
    port = options.port
    with (
        tempfile.TemporaryDirectory() as folder,
        running(serve(options.binary, port + 1), port + 1) as leaving,
        running(serve(options.binary, port + 2), port + 2) as staying,
        running(nginx(Path(folder), port), port),
    ):
        checks = asyncio.run(measure(port, leaving, options.seconds))
        staying.terminate()
        staying.wait()
        verdict(checks | asyncio.run(own_refusals(port)))


if __name__ == "__main__":
    main()
