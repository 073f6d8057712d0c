"""What every experiment shares: its flags, its instances, its cores and its journal."""

import argparse
import fnmatch
import os
import platform
import queue
import re
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from bench.child import ROOT
from bench.generated import generate
from bench.instance import FILE_NAME, BadInstance, Instance, instances_in
from bench.journal import Journal, Key, Run
from bench.solvers.arctour import Arctour

Plan = Mapping[Key, Callable[[], Run]]


def count(text: str) -> int:
    """The type of a flag that takes a whole number above 0."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def add_instance_flags(parser: argparse.ArgumentParser, default: list[str]) -> None:
    parser.add_argument(
        "instances",
        nargs="*",
        default=default,
        metavar="INSTANCE",
        help="a file, a folder, or the name of one to generate",
    )
    parser.add_argument("--only", nargs="+", metavar="GLOB", help="keep these names or families")


class Laboratory:
    @staticmethod
    def add_flags(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument_group("flags of every benchmark").add_argument
        add("--arctour", type=Path, default=ROOT / "build/bin/arctour", help="the binary to run")
        add("--out", type=Path, default=ROOT / "build/bench", help="for journals, reports, plots")
        add("--jobs", type=count, default=1, help="runs at once, each on a core of its own")
        add("--redo", nargs="+", default=[], metavar="SOLVER", help="run these solvers afresh")
        add("--pause-after", type=float, metavar="SECONDS", help="then start no more runs")
        add("--report-only", action="store_true", help="draw what the journal holds; run nothing")

    def __init__(self, flags: argparse.Namespace):
        if not flags.arctour.is_file():
            raise FileNotFoundError(f"{flags.arctour} is missing: make it with ./run build")
        self._flags = flags
        self._started = time.monotonic()
        self.arctour = Arctour(flags.arctour.resolve())
        self.folder: Path = flags.out / flags.command
        self.folder.mkdir(parents=True, exist_ok=True)
        self._journal = Journal(self.folder / "runs.jsonl")
        self._used: dict[Key, Run] = {}
        self._left_out = 0

    def instance(self, name: str) -> Instance:
        return generate(self.arctour, name, self._flags.out / "instances")

    def instances(self, words: Iterable[str], only: list[str] | None = None) -> list[Instance]:
        def wanted(*names: str) -> bool:
            return not only or any(fnmatch.filter(names, pattern) for pattern in only)

        found = []
        for word in words:
            if (path := Path(word)).is_dir():
                found += instances_in(path)
            elif FILE_NAME.fullmatch(path.name):
                found.append(Instance(path.resolve(strict=True)))
            elif wanted(word, word.partition("-")[0]):
                found.append(self.instance(word))
        if chosen := [one for one in found if wanted(one.name, one.family)]:
            return chosen
        raise BadInstance(f"no instance matches --only {' '.join(only or [])}")

    def complete(self, plan: Plan, cores_each: int = 1) -> dict[Key, Run]:
        """Makes the runs that the journal lacks, and returns all of the plan's that it then has."""
        redo = {key for key in plan if key.solver in self._flags.redo and key not in self._used}
        missing = [key for key in plan if key in redo or key not in self._journal.runs]
        if missing and not self._flags.report_only:
            redo -= self._make({key: plan[key] for key in missing}, cores_each)
        runs = {key: self._journal.runs[key] for key in plan if key in self._journal.runs}
        runs = {key: run for key, run in runs.items() if key not in redo}
        self._used |= runs
        self._left_out += len(plan) - len(runs)
        return runs

    def _make(self, plan: Plan, cores_each: int) -> set[Key]:
        cores = sorted(os.sched_getaffinity(0), reverse=True)
        if cores_each > len(cores):
            raise OSError(f"a run needs {cores_each} cores, and there are {len(cores)}")
        jobs = min(self._flags.jobs, len(cores) // cores_each)
        shares: queue.SimpleQueue[list[int]] = queue.SimpleQueue()
        for job in range(jobs):
            shares.put(cores[job * cores_each : (job + 1) * cores_each])

        def attempt(key: Key) -> Run | None:
            pause = self._flags.pause_after
            paused = pause is not None and time.monotonic() - self._started >= pause
            return None if paused else plan[key]()

        # On Linux this pins the calling thread alone, and with it the processes that it starts.
        pool = ThreadPoolExecutor(jobs, initializer=lambda: os.sched_setaffinity(0, shares.get()))
        made = set()
        try:
            futures = {pool.submit(attempt, key): key for key in plan}
            for future in as_completed(futures):
                if run := future.result():
                    self._journal.add(key := futures[future], run)
                    made.add(key)
                    outcome = run.fault or (run.cost if run.trace else run.status or "no tour")
                    print(f"[{len(made)}/{len(plan)}] {_title(key)}: {outcome}", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
        return made

    def publish(self, report: str) -> int:
        """Prints and saves the report. The exit code is 1 if any run had a fault."""
        faults = [f"- {_title(key)}: {run.fault}" for key, run in self._used.items() if run.fault]
        builds = ", ".join(sorted({run.build for run in self._used.values() if run.build}))
        runs = f"{len(self._used)} runs; " if self._used else ""  # Not all keep a journal.
        parts = [
            report,
            f"{runs}arctour build {builds or self.arctour.build}; drawn on {_processor()}.",
        ]
        if self._left_out:
            parts.append(f"**Unfinished:** {self._left_out} runs are still to be made.")
        if faults:
            parts += ["**Faults:**", "\n".join(faults)]
        text = "\n\n".join(parts) + "\n"
        (self.folder / "report.md").write_text(text)
        print(text, end="")
        print(f"The report, its plots and the journal are in {self.folder}", file=sys.stderr)
        return 1 if faults else 0


def _title(key: Key) -> str:
    return " ".join(filter(None, [key.instance, key.solver, key.setting, f"seed {key.seed}"]))


def _processor() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"
