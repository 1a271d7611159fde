"""What the load checks share: a server of their own on loopback, and a small HTTP client."""

import argparse
import asyncio
import json
import os
import resource
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = {
    "tx": {"lat": 40, "lon": -90},
    "rx": {"lat": 80, "lon": -90},
    "time": "1991-07-15T18:00:00Z",
    "f107": 200,
    "kp": 5,
    "by": "+",
    "frequency_mhz": 12,
    "elevation_deg": {"from": 2, "to": 40, "step": 2},
}
# No answer at all, among the statuses.
LOST = 0


def arguments(description: str | None, seconds: float | None = None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--binary", default=str(ROOT / "target/release/hfray"))
    parser.add_argument("--port", type=int, default=18300, help="the first loopback port to use")
    if seconds:
        parser.add_argument("--seconds", type=float, default=seconds)
    return parser.parse_args()


def trace(**changes: object) -> bytes:
    """A request for the sample problem's fan, with these fields changed."""
    return post("/v1/trace", json.dumps(SAMPLE | changes).encode())


def post(path: str, body: bytes, headers: str = "") -> bytes:
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\n{headers}Content-Length: {len(body)}"
    return head.encode() + b"\r\n\r\n" + body


def get(path: str) -> bytes:
    return f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()


@dataclass
class Reply:
    status: int
    headers: dict[str, str]
    body: bytes
    seconds: float


class Client:
    """Sends requests to one loopback port, reusing its idle connections."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []

    async def send(self, request: bytes) -> Reply:
        started = time.perf_counter()
        try:
            async with asyncio.timeout(130):
                status, headers, body = await self._exchange(request)
        except (OSError, asyncio.IncompleteReadError):
            status, headers, body = LOST, {}, b""
        return Reply(status, headers, body, time.perf_counter() - started)

    async def _exchange(self, request: bytes) -> tuple[int, dict[str, str], bytes]:
        while self.idle and self.idle[-1][0].at_eof():
            self.idle.pop()[1].close()
        connection = self.idle.pop() if self.idle else None
        reader, writer = connection or await asyncio.open_connection("127.0.0.1", self.port)
        writer.write(request)
        first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
        headers = dict(line.lower().split(": ", 1) for line in lines)
        body = await reader.readexactly(int(headers.get("content-length", 0)))
        if headers.get("connection") == "close":
            writer.close()
        else:
            self.idle.append((reader, writer))
        return int(first.split()[1]), headers, body


@contextmanager
def running(command: list[str], port: int, cap_bytes: int = 0) -> Iterator[subprocess.Popen[bytes]]:
    """Runs a server until the block ends. `cap_bytes` limits its whole address space."""

    def cap() -> None:
        if cap_bytes:
            resource.setrlimit(resource.RLIMIT_AS, (cap_bytes, cap_bytes))

    if answers(port):
        sys.exit(f"port {port} is in use; choose another with --port")
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, preexec_fn=cap)
    try:
        deadline = time.monotonic() + 30
        while not answers(port):
            if process.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"did not start: {' '.join(command)}")
            time.sleep(0.05)
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()


def serve(binary: str, port: int) -> list[str]:
    """The command for a server with the default settings."""
    return [binary, "serve", "--listen", f"127.0.0.1:{port}"]


def answers(port: int) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"http://127.0.0.1:{port}/healthz", timeout=2):
            return True
    except OSError:
        return False


def resident_mb(pid: int) -> float:
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 1e6


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def percentile(values: list[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def verdict(checks: dict[str, bool]) -> None:
    """Prints each check, and exits with 1 if any failed."""
    for claim, holds in checks.items():
        print("ok  " if holds else "FAIL", claim)
    sys.exit(0 if all(checks.values()) else 1)
