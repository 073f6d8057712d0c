"""A solver's process, under a hard limit on its wall time."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Libraries that would otherwise start a thread for each core.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def python_module(module: str, *arguments: object) -> list[object]:
    return [sys.executable, "-m", module, *arguments]


class Child:
    """Iterate over it for the lines it prints, each with the seconds since it started.

    It runs on the cores of the thread that starts it.
    """

    def __init__(self, command: Sequence[object], wall_limit: float | None):
        self._command = [str(word) for word in command]
        self._wall_limit = wall_limit
        self._timers: list[threading.Timer] = []
        self.killed = False
        self.exit_code = 0
        self.errors = ""

    def __iter__(self) -> Iterator[tuple[float, str]]:
        started = time.monotonic()
        with tempfile.TemporaryFile("w+", errors="replace") as errors:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
                env=os.environ | ONE_THREAD | {"PYTHONPATH": str(ROOT)},
            )
            with self._process as process:
                assert process.stdout is not None
                try:
                    if self._wall_limit is not None:
                        self.kill_in(self._wall_limit)
                    for line in process.stdout:
                        if line.endswith("\n"):  # A kill may cut the last one short.
                            yield time.monotonic() - started, line
                    self.exit_code = process.wait()
                finally:
                    process.kill()
                    for timer in self._timers:
                        timer.cancel()
            errors.seek(0)
            self.errors = errors.read()

    def kill_in(self, seconds: float) -> None:
        self._timers.append(threading.Timer(seconds, self._kill))
        self._timers[-1].start()

    def failure(self) -> str:
        last_words = self.errors.strip().rpartition("\n")[2]
        return "killed at its wall limit" if self.killed else f"exit {self.exit_code}: {last_words}"

    def _kill(self) -> None:
        self.killed = True
        self._process.kill()
