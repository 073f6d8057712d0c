"""arctour's server and OSRM's, on loopback ports, with the processor time that each call takes."""

import http.client
import json
import os
import resource
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.child import python_module

Places = Sequence[tuple[float, float]]  # Longitudes and latitudes.
LONGEST_SECONDS = 7200  # That preparing a map may take.


@dataclass
class Reply:
    status: int
    body: bytes
    seconds: float
    cpu_seconds: float  # Of the server.

    def json(self) -> Any:
        if self.status != 200:
            raise OSError(f"a server answered {self.status}: {self.body[:300]!r}")
        return json.loads(self.body)


class Server:
    def __init__(self, process: subprocess.Popen[bytes], port: int):
        started = time.monotonic()
        self._clock = ~process.pid << 3 | 2  # Linux's id for a process's CPU clock.
        self._port = port
        while True:
            try:
                socket.create_connection(("127.0.0.1", port)).close()
                break
            except ConnectionRefusedError:
                if process.poll() is not None:
                    raise OSError(f"{process.args!r} exited with {process.returncode}") from None
                time.sleep(0.005)
        self.start_seconds = time.monotonic() - started

    def cpu_seconds(self) -> float:
        return time.clock_gettime(self._clock)

    def call(self, path: str, body: object = None) -> Reply:
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=120)
        text = None if body is None else json.dumps(body)
        started, cpu = time.monotonic(), self.cpu_seconds()
        headers = {"Content-Type": "application/json"} if text else {}
        connection.request("POST" if text else "GET", path, text, headers)
        response = connection.getresponse()
        answer = response.read()
        reply = Reply(response.status, answer, time.monotonic() - started, self.cpu_seconds() - cpu)
        connection.close()
        return reply

    def osrm(self, service: str, places: Places, options: str = "") -> Reply:
        coordinates = ";".join(f"{x:.6f},{y:.6f}" for x, y in places)
        return self.call(f"/{service}/v1/map/{coordinates}{options}")

    def solve(self, places: Places, options: dict[str, object], **problem: object) -> Reply:
        listed = [{"longitude": x, "latitude": y} for x, y in places]
        request = {"problem": {"network": "map", "places": listed} | problem, "options": options}
        return self.call("/v1/solve", request)


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def _serving(command: Sequence[object], port: int) -> Iterator[Server]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen([str(word) for word in command], stdout=quiet, stderr=quiet) as process:
        try:
            yield Server(process, port)
        finally:
            process.kill()


@contextmanager
def arctour_server(program: Path, network: Path) -> Iterator[Server]:
    port = _free_port()
    flags = ["--listen=127.0.0.1:0", f"--http-listen=127.0.0.1:{port}", "--admin-listen=off"]
    flags += ["--store=off", "--workers=1", f"--network=map={network}"]
    with _serving([program, *flags], port) as server:
        yield server


@contextmanager
def osrm_server(osrm: Path, data: Path) -> Iterator[Server]:
    port = _free_port()
    flags = ["--ip=127.0.0.1", f"--port={port}", "--threads=1", "--verbosity=ERROR"]
    flags += ["--max-table-size=5000", "--max-trip-size=5000"]
    with _serving([osrm / "bin/osrm-routed", data, *flags], port) as server:
        yield server


def measure(*command: object) -> tuple[float, float]:
    """Runs a command. Gives its processor seconds, and its peak megabytes."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    wrapped = [str(word) for word in python_module("bench.peak_memory", LONGEST_SECONDS, *command)]
    before = used()
    done = subprocess.run(wrapped, capture_output=True, text=True)
    if done.returncode != 0:
        raise OSError(f"{command[0]} failed: {(done.stdout + done.stderr)[-300:]}")
    return used() - before, int(done.stdout.split()[-1]) / 1e6


def keep_to_one_core() -> None:
    """For this process, and all that it starts."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
