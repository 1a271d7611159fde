"""Records what a release promised, for tests/api/release.rs and tests/library.rs. Needs PyYAML.

    python3 scripts/record-release.py 851486d PATH/TO/ITS/hfray HLISM_DIR tests/data/release_2

web/tools/record-links.js adds the dashboard's links. A record is never made again from a later
commit: a promise does not change.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path
from typing import Any

import released_api
import yaml

ROOT = Path(__file__).resolve().parent.parent
PROSE = {"description", "summary", "title", "tags", "example", "examples"}
ENDS = {"tx": "JO50", "rx": "JN88"}
DRIVERS = {"time": "2024-03-20T12:00Z", "f107": 150, "kp": 2}
# The least that each endpoint takes, and the parts of its answer that show its defaults. `*` is
# every element of an array, and `#` is their number.
DEFAULTS = [
    (
        "trace",
        {**ENDS, "frequency_mhz": 7, "elevation_deg": 30},
        "rays/*/mode rays/*/azimuth_deg path environment/model environment/fit/method",
    ),
    ("profile", {"at": "JO50"}, "height_km/#"),
    ("section", ENDS, "sections/#"),
    ("link", {**ENDS, "frequency_mhz": 7}, "system"),
    ("forecast", {**ENDS, "frequency_mhz": 7}, "system hours/#"),
    ("coverage", {"tx": "JO50", "frequency_mhz": 7}, "system max_range_km grid_deg"),
    (
        "network",
        {"tx": "JO50", "sites": [{"name": "a", "at": "JN88"}], "frequency_mhz": 7},
        "system sites/*/system sites/0/hours/#",
    ),
]
FEEDS = [
    f"--space-weather={ROOT}/tests/data/space_weather/{name}"
    for name in ("celestrak.csv", "xrays.json", "protons.json")
]
NEAR_VERTICALS = {"tx": "JO50", "rx": "JO50pm", "tx_antenna": "vertical", "rx_antenna": "vertical"}
STORM = {"time": "2030-03-02T10:00Z"}
SOUNDINGS = [{"at": "JO50", "time": time, "fof2_mhz": 9} for time in (STORM["time"], "2020-01-01")]
# Small requests whose answers between them hold every type that the library can store.
STORED = [
    ("link", {**ENDS, **STORM, "frequency_mhz": [7, 14], "doppler": True}),
    ("link", {**DRIVERS, **NEAR_VERTICALS, "frequency_mhz": 3.5}),
    ("link", {**DRIVERS, **ENDS, "time": "2024-06-20T10:00Z", "rx": "KM17", "frequency_mhz": 28}),
    ("forecast", {**DRIVERS, **ENDS, "frequency_mhz": 7, "hours": 1}),
    ("network", {**DRIVERS, **DEFAULTS[-1][1]}),
    ("coverage", {**DRIVERS, "tx": "JO50", "frequency_mhz": 7, "max_range_km": 600, "grid_deg": 5}),
    (
        "trace",
        {
            **DRIVERS,
            "tx": "JO50",
            "rx": {"lat": 48, "lon": 17, "height_km": 10},
            "frequency_mhz": 14,
            "elevation_deg": [20, 80],
            "max_hops": 1,
        },
    ),
    ("profile", {**STORM, "at": "JO50", "height_km": [100, 300], "observations": SOUNDINGS}),
    ("section", {**DRIVERS, **ENDS, "range_km": [0, 400], "height_km": [100, 300]}),
]


class Release:
    """A release's binary, run with no settings and no HLISM database."""

    def __init__(self, binary: str, home: str) -> None:
        self.binary = binary
        self.environment = {"HOME": home, "XDG_DATA_HOME": home, "PATH": os.environ["PATH"]}

    def run(self, *arguments: str, body: str = "") -> str:
        command = [self.binary, *arguments]
        return subprocess.check_output(command, input=body, text=True, env=self.environment)

    def commands(self, *words: str) -> dict[str, Any]:
        """For a command and those under it, each argument with its short form and bracketed notes."""
        text = self.run(*words, "--help")
        listed, _, rest = text.partition(
            "\n\nArguments:" if "Arguments:" in text else "\n\nOptions:"
        )
        arguments = {}
        for entry in re.split(r"\n(?= {2}(?:-\w, | {4})--| {2}[<\[][A-Z])", rest)[1:]:
            entry = " ".join(entry.split())
            short, name = re.match(r"(-\w, )?(\S+)", entry).groups()
            promises = [short.strip()] if short else []
            promises += re.findall(r"env: (HFRAY_\w+)", entry)
            # A default in several words is prose, which may be reworded.
            promises += re.findall(r"\[default: \S+\]", entry)
            for choices in re.findall(r"\[possible values: ([^\]]*)\]", entry):
                promises += choices.split(", ")
            arguments[name] = promises
        found = {" ".join(words): arguments}
        for name in re.findall(r"^  (\w+)  ", listed.partition("Commands:")[2], re.MULTILINE):
            if name != "help":
                found |= self.commands(*words, name)
        return found

    def answers(self, deck: str) -> list[dict[str, Any]]:
        """Answers as the library serialises them. A deck's keeps only its first ray."""
        stored = []
        for name, request in STORED:
            answer = self.run(name, *FEEDS * ("f107" not in request), body=json.dumps(request))
            stored.append({"endpoint": name, "answer": json.loads(answer)})
        answer = json.loads(self.run("deck", "--format=json", body=deck))
        answer["runs"] = [run | {"rays": run["rays"][:1]} for run in answer["runs"][:1]]
        return [*stored, {"endpoint": "deck", "answer": answer}]

    def installed(self, database: str) -> list[str]:
        """The files that installing the HLISM database leaves under the user's data folder."""
        with tempfile.TemporaryDirectory() as home:
            Release(self.binary, home).run("data", "install", database)
            files = (path for path in Path(home).rglob("*") if path.is_file())
            return sorted(str(path.relative_to(home)) for path in files)

    def exports(self) -> dict[str, Any]:
        """For each method of fitting, a request and the outline of its exported fit."""
        command = [self.binary, "serve", "--listen", "127.0.0.1:0"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, env=self.environment) as server:
            try:
                url = next(filter(None, (json.loads(line).get("url") for line in server.stderr)))
                opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                url, exports = url.rstrip("/"), {}
                for method in ("akp", "akp1991", "spline"):
                    request = {**DRIVERS, **DEFAULTS[0][1], "smoothing": {"method": method}}
                    answer = json.load(opener.open(f"{url}/v1/trace", json.dumps(request).encode()))
                    fit = opener.open(f"{url}/v1/environments/{answer['environment']['id']}")
                    exports[method] = {"request": request, "outline": outline(json.load(fit))}
                return exports
            finally:
                server.kill()


def outline(value: Any) -> Any:
    """A value with one element in each array, and zero for each number."""
    if isinstance(value, dict):
        return {name: outline(member) for name, member in value.items()}
    if isinstance(value, list):
        return [outline(element) for element in value[:1]]
    return "" if isinstance(value, str) else 0 if type(value) in (int, float) else value


def pick(value: Any, path: list[str]) -> Any:
    if not path:
        return value
    if path[0] == "#":
        return len(value)
    if path[0] == "*":
        return [pick(element, path[1:]) for element in value]
    return pick(value[int(path[0]) if path[0].isdigit() else path[0]], path[1:])


def without_prose(value: Any, holds_names: bool = False) -> Any:
    if isinstance(value, list):
        return [without_prose(element) for element in value]
    if not isinstance(value, dict):
        return value
    return {
        name: without_prose(member, name == "properties" and not holds_names)
        for name, member in value.items()
        if holds_names or name not in PROSE
    }


def as_lines(value: Any, depth: int) -> str:
    """JSON with one line for each member at this depth."""
    if depth == 0 or not isinstance(value, dict):
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False)
    members = (
        f"{json.dumps(str(name))}:{as_lines(member, depth - 1)}" for name, member in value.items()
    )
    return "{\n" + ",\n".join(members) + "\n}"


def record(commit: str, release: Release, database: str, folder: Path) -> None:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True)

    document = yaml.safe_load(git("show", f"{commit}:openapi.yaml"))
    examples = {}
    for route, methods in document["paths"].items():
        if "post" in methods:
            name = route.rpartition("/")[2]
            examples[f"{name} --example"] = {
                "endpoint": name,
                "body": release.run(name, "--example"),
            }
    for path in git("ls-tree", "--name-only", commit, "examples/").split():
        if path.endswith((".json", ".deck")):
            name = "deck" if path.endswith(".deck") else Path(path).stem.split("-")[1]
            body = git("show", f"{commit}:{path}")
            examples[path] = {"endpoint": name, "body": body, "needs_hlism": '"hlism"' in body}
    defaults = {}
    for name, members, paths in DEFAULTS:
        request = DRIVERS | members
        answer = json.loads(release.run(name, body=json.dumps(request)))
        shown = {path: pick(answer, path.split("/")) for path in paths.split()}
        defaults[name] = {"request": request, "shown": shown}
    contract = without_prose({name: document[name] for name in ("paths", "components")})
    deck = examples["examples/gravity_wave.deck"]["body"]
    files = {
        "openapi": as_lines(contract, 3),
        "commands": as_lines(release.commands(), 1),
        "examples": as_lines(examples, 1),
        "defaults": as_lines(defaults, 1),
        "exports": as_lines(release.exports(), 1),
        "answers": as_lines(dict(enumerate(release.answers(deck))), 1),
        "installed": as_lines(release.installed(database), 0),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.json").write_text(text + "\n", encoding="utf-8")
    paths = git("ls-tree", "-r", "--name-only", commit, "src/").split()
    sources = {path: git("show", f"{commit}:{path}") for path in paths}
    (folder / "api.rs").write_text(released_api.module(sources), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as empty_home:
        record(sys.argv[1], Release(sys.argv[2], empty_home), sys.argv[3], Path(sys.argv[4]))
