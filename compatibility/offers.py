"""What a build offers to other programs, as one line for each thing that they may rely on.

Probes are only ever added: those of an old release must go on giving its lines.
"""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from compatibility.programs import ROOT, Server, run_with_client, serve
from server.tests.grid_map import doors, places, write_grid

REQUEST = {
    "problem": {
        "nodeCount": 3,
        "tails": [0, 1, 2],
        "heads": [1, 2, 0],
        "costs": [1, 2, 4.5],
        "labels": ["a", "b", "c"],
        "coordinates": {"x": [0, 1, 2], "y": [0, 1, 0], "geographic": True},
    },
    "options": {"timeLimit": "60s", "iterationLimit": "10"},
}
NO_TOUR = {"problem": {"nodeCount": 2, "tails": [0], "heads": [1], "costs": [1]}}
FORM = (
    b'--x\r\nContent-Disposition: form-data; name="file"; filename="ring.csv"\r\n\r\n'
    b"from,to,cost\na,b,1\nb,a,2\r\n--x--\r\n"
)
POINTS = {"problem": {"places": places(5)}, "options": {"untilSettled": True}}
RULES = [
    {"node": 1, "earliest": 500, "latest": 5000, "service": 30, "after": [2]},
    {"node": 3, "latest": 1, "skipCost": 100},
]
WITH_RULES = {"problem": {"places": places(5), "rules": RULES, "clockTimes": True}}
ON_NETWORK = {
    "problem": {"network": "town", "places": places(5), "uTurnCost": 20, "kerb": "KERB_RIGHT"}
}
TRIP = "/trip/v1/town/" + ";".join(f"{east},{north}" for east, north in doors(3))
FILES = {
    "doors.csv": "name,lon,lat\n" + "".join(f"D{i},{x},{y}\n" for i, (x, y) in enumerate(doors(5))),
    "rules.csv": "node,earliest,latest,service,after,skip_cost\nD1,08:00,,30,D2,\nD3,,00:00,,,9\n",
}
MAP_FORM = (
    "".join(
        f'--x\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n{value}\r\n'
        for name, value in {
            "file": FILES["doors.csv"],
            "rules": FILES["rules.csv"],
            "network": "town",
            "u-turn-cost": "inf",
            "kerb": "left",
        }.items()
    ).encode()
    + b"--x--\r\n"
)
RESULTS = ("csv", "json", "tour", "geojson", "svg", "gpx")
ROUTES = [
    ("POST /v1/solve", REQUEST),
    ("POST /v1/stream", REQUEST),
    ("POST /v1/jobs", REQUEST),
    ("POST /v1/upload", FORM),
    ("GET /v1/jobs?pageSize=50&state=JOB_STATE_DONE", None),
    ("GET /v1/jobs/ID?includeOutline=true", None),
    ("GET /v1/jobs/ID/watch", None),
    *((f"GET /v1/jobs/ID/result/route.{ending}", None) for ending in RESULTS),
    ("POST /v1/jobs/ID/cancel", None),
    ("DELETE /v1/jobs/ID", None),
    ("GET /v1/jobs/unknown", None),
    ("POST /v1/solve?invalid", {"problem": {"nodeCount": 0}}),
    ("GET /v1/solve", None),
    ("GET /", None),
    ("POST /v1/solve#points", POINTS),
    ("POST /v1/solve#rules", WITH_RULES),
    ("POST /v1/solve#network", ON_NETWORK),
    ("POST /v1/upload#network", MAP_FORM),
    ("POST /v1/read", MAP_FORM),
    ("GET /v1/networks", None),
    ("GET /v1/networks/town/streets?bbox=9,49,11,51&limit=9", None),
    (f"GET {TRIP}", None),
    (f"GET {TRIP}?roundtrip=false&source=first&destination=last&radiuses=50;;unlimited", None),
    (f"GET {TRIP}.json?geometries=geojson&overview=full&approaches=curb;;opposite", None),
    (f"GET {TRIP}?radiuses=1;;", None),
]
COMMANDS = [
    "solve request.json --json -o tour.csv",
    "solve request.json --json-lines",
    "solve no-tour.json --json",
    "solve missing.csv",
    "solve request.json --server SERVER --json",
    "solve examples/town.gr --stops examples/town.stops --iterations 1 --json",
    "check request.json tour.csv --json",
    "health --server SERVER",
    "jobs submit request.json --server SERVER --json",
    "jobs get ID --server SERVER --json",
    "jobs watch ID --server SERVER --json",
    "jobs list --state done --server SERVER --json",
    "jobs cancel ID --server SERVER --json",
    "jobs get unknown --server SERVER",
    "solve doors.csv --until-settled --json",
    "solve doors.csv --rules rules.csv --json -o ruled.csv",
    "check doors.csv ruled.csv --rules rules.csv --json",
    "prepare town.osm --profile bicycle --shortest -o bicycle.network",
    "solve doors.csv --network bicycle.network --json -o ride.csv -o ride.gpx",
    "check doors.csv ride.csv --network bicycle.network --json",
    "solve doors.csv --network town --u-turn-cost inf --kerb right --server SERVER --json",
]


def offers(programs: Path, client: Path) -> set[str]:
    lines = {*_flags(programs, "arctour-server"), *_flags(programs, "arctour")}
    lines.update(run_with_client(client, "signatures.py").splitlines())
    with tempfile.TemporaryDirectory() as folder:
        town = write_grid(Path(folder, "town.osm"))
        with serve(programs, f"sqlite:{folder}/jobs.db", f"--network=town={town}") as server:
            job_id = server.json("POST", "/v1/jobs", REQUEST)["job"]["id"]
            server.finished(job_id)
            lines.update(_commands(programs, Path(folder), server, job_id))
            lines.update(_routes(server, job_id))
            lines.update(_admin_port(server))
    return lines


def _flags(programs: Path, *command: str) -> Iterator[str]:
    name = " ".join(command)
    text = subprocess.check_output([programs / command[0], *command[1:], "--help"], text=True)
    text = re.sub(r" \[(\S+)\] ", r"=\1", text)  # Newer CLI11 puts a default in brackets.
    for names, rest in re.findall(r"^  (-\S+)(.*)", text, re.M):
        for flag in names.split(","):
            yield f"{name} {flag}"
            yield from (f"{name} {flag} reads {v}" for v in re.findall(r"\(Env:(\w+)\)", rest))
            yield from (f"{name} {flag} is {v}" for v in re.findall(r"^ \S+=(\S+) \(Env:", rest))
    listed = text.partition("Subcommands:\n")[2].partition("\n\n")[0]
    for subcommand in re.findall(r"^  (\w+)", listed, re.M):
        yield from _flags(programs, *command, subcommand)


def _keys(value: Any, path: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for key, member in value.items():
            yield from _keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{path}[]")
    else:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def _answer(probe: str, code: int, text: str) -> Iterator[str]:
    """The code, and the keys of the JSON that is the whole text or else its last line."""
    yield f"{probe} gives {code}"
    for candidate in text, text.strip().rpartition("\n")[2].removeprefix("data: "):
        try:
            yield from (f"{probe} has {key}" for key in _keys(json.loads(candidate)))
            return
        except json.JSONDecodeError:
            continue


def _commands(programs: Path, folder: Path, server: Server, job_id: str) -> Iterator[str]:
    (folder / "request.json").write_text(json.dumps(REQUEST))
    (folder / "no-tour.json").write_text(json.dumps(NO_TOUR))
    for name, text in FILES.items():
        (folder / name).write_text(text)
    (folder / "examples").symlink_to(ROOT / "examples")
    for command in COMMANDS:
        words = command.replace("SERVER", server.addresses["grpc"]).replace("ID", job_id).split()
        done = subprocess.run(
            [programs / "arctour", *words], cwd=folder, capture_output=True, text=True
        )
        yield from _answer(f"arctour {command}", done.returncode, done.stdout)


def _routes(server: Server, job_id: str) -> Iterator[str]:
    for route, body in ROUTES:
        # What follows a # only tells one probe of a route from another.
        method, path = route.partition("#")[0].replace("ID", job_id).split()
        kind = "multipart/form-data; boundary=x" if type(body) is bytes else "application/json"
        answer = server.ask(method, path, body, "http", **{"Content-Type": kind})
        yield from _answer(route, *answer)


def _admin_port(server: Server) -> Iterator[str]:
    for path in "/healthz", "/readyz":
        yield f"GET {path} gives {server.ask('GET', path, port='admin')}"
    text = server.ask("GET", "/metrics", port="admin")[1]
    yield from (f"metric {line}" for line in re.findall(r"^# TYPE (.*)", text, re.M))
    for name, labels in re.findall(r"^(\w+)\{(.*)\}", text, re.M):
        yield from (f"metric {name} has {label}" for label in re.findall(r'(\w+)="', labels))
