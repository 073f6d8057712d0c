#!/usr/bin/env python3
"""Puts bounded load on a server of its own, on loopback, and says which targets are met.

    bench/load/load.py [mixed] [overload] [large] [latency]

It needs build/bin/arctour-server and build/bin/load-driver (cmake --preset test).
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "build" / "bin"
MB = 1e6
Verdicts = list[tuple[bool, str]]


@dataclass
class Run:
    seen: dict[str, float]  # The driver's figures; one that it did not print is 0.
    resident: list[float]  # The server's memory in bytes, ten times a second.
    peak: float
    left_over: float  # Calls, workers and bytes that the server still held afterwards.
    exit_code: int


def memory(pid: int, key: str) -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next((1024 * float(line.split()[1]) for line in lines if line.startswith(key)), 0)


def left_over(admin: str) -> float:
    gauges = ("arctour_calls_open ", "arctour_workers_busy ", "arctour_memory_reserved_bytes ")
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(50):
        lines = direct.open(f"http://{admin}/metrics").read().decode().splitlines()
        held = sum(float(line.split()[1]) for line in lines if line.startswith(gauges))
        if held == 0:
            break
        time.sleep(0.1)
    return held


def drive(scenario: str, count: int, *flags: str) -> Run:
    with tempfile.NamedTemporaryFile("w+") as log:
        command = [str(BIN / "arctour-server"), "--listen=127.0.0.1:0", "--workers=2"]
        command += ["--admin-listen=127.0.0.1:0", "--drain-delay=0", "--store=off"]
        command += ["--http-listen=off", *flags]
        server = subprocess.Popen(command, stderr=log)
        try:
            while not (first := Path(log.name).read_text()).endswith("\n"):
                time.sleep(0.01)
            addresses = json.loads(first.splitlines()[0])
            port = addresses["grpc"].rpartition(":")[2]
            driver = subprocess.Popen(
                [BIN / "load-driver", scenario, port, str(count)], stdout=subprocess.PIPE, text=True
            )
            resident = []
            while driver.poll() is None:
                resident.append(memory(server.pid, "VmRSS"))
                time.sleep(0.1)
            if driver.returncode != 0:
                sys.exit(f"load-driver ended with {driver.returncode}")
            seen: dict[str, float] = defaultdict(float)
            for name, value in map(str.split, driver.communicate()[0].splitlines()):
                seen[name] = float(value)
            peak, held = memory(server.pid, "VmHWM"), left_over(addresses["admin"])
        finally:
            server.terminate()
        return Run(seen, resident, peak, held, server.wait())


def survived(run: Run) -> Verdicts:
    sound, wrong = run.seen["sound"], run.seen["wrong"]
    return [
        (sound > 0 and wrong == 0, f"{sound:.0f} sound tours, {wrong:.0f} wrong"),
        (
            run.exit_code == 0 and run.left_over == 0,
            f"the server held {run.left_over:.0f} afterwards, and exited with {run.exit_code}",
        ),
    ]


def healthy(run: Run) -> tuple[bool, str]:
    seen = run.seen
    return (
        seen["health_ok"] > 0 and seen["health_failed"] == 0,
        f"{seen['health_ok']:.0f} health checks answered, {seen['health_failed']:.0f} failed, "
        f"the slowest in {seen['health_max_ms']:.1f} ms",
    )


def mixed(scale: float) -> Verdicts:
    calls = round(100_000 * scale)
    run = drive("mixed", calls, "--max-queue=1000")
    kinds = ("ok", "invalid_argument", "walked_away", "stalled", "dropped")
    quarter = max(1, len(run.resident) // 4)
    early = statistics.median(run.resident[quarter : 2 * quarter])
    late = statistics.median(run.resident[-quarter:])
    return [
        (
            sum(run.seen[kind] for kind in kinds) == calls,
            f"{calls} calls in {len(run.resident) / 10:.0f} s: "
            + ", ".join(f"{run.seen[kind]:.0f} {kind}" for kind in kinds),
        ),
        (
            late <= 1.1 * early,
            f"memory: {early / MB:.1f} MB in the second quarter, {late / MB:.1f} MB in the last",
        ),
        *survived(run),
    ]


def overload(scale: float) -> Verdicts:
    run = drive("overload", max(1, round(10 * scale)), "--max-queue=8")
    seen = run.seen
    return [
        (
            seen["unavailable"] > 0 and seen["unavailable_max_ms"] <= 50,
            f"{seen['ok']:.0f} served, {seen['unavailable']:.0f} refused: median "
            f"{seen['unavailable_median_ms']:.2f} ms, 99% {seen['unavailable_p99_ms']:.1f} ms, "
            f"slowest {seen['unavailable_max_ms']:.1f} ms",
        ),
        healthy(run),
        *survived(run),
    ]


def large(scale: float) -> Verdicts:
    waves = max(1, round(3 * scale))
    run = drive("large", waves, "--memory-budget=2GB")
    seen = run.seen
    return [
        (
            seen["ok"] + seen["unavailable"] == 40 * waves,
            f"{waves} x 40 requests of {seen['request_bytes'] / MB:.0f} MB: "
            f"{seen['ok']:.0f} served, {seen['unavailable']:.0f} told to come back",
        ),
        (run.peak <= 2e9, f"peak memory {run.peak / MB:.0f} MB, of a budget of 2000 MB"),
        healthy(run),
        *survived(run),
    ]


def latency(scale: float) -> Verdicts:
    run = drive("latency", round(10_000 * scale))
    solve, health = run.seen["ok_median_ms"], run.seen["health_median_ms"]
    return [
        (
            solve <= 3 * health,
            f"median round trip: Solve {1e3 * solve:.0f} µs, health {1e3 * health:.0f} µs, "
            f"ratio {solve / health:.2f}",
        ),
        *survived(run),
    ]


SCENARIOS: dict[str, Callable[[float], Verdicts]] = {
    scenario.__name__: scenario for scenario in (mixed, overload, large, latency)
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenarios", nargs="*", metavar="SCENARIO", help="by default, all")
    parser.add_argument("--scale", type=float, default=1, help="the share of the full load")
    arguments = parser.parse_args()
    if unknown := set(arguments.scenarios) - set(SCENARIOS):
        parser.error(f"no such scenario: {', '.join(unknown)}")
    missed = False
    for name in arguments.scenarios or SCENARIOS:
        for met, text in SCENARIOS[name](arguments.scale):
            print(f"{name:9} {'ok' if met else 'MISSED':7} {text}", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
