"""A private server on this machine, for scripts and notebooks."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
import weakref
from contextlib import ExitStack
from os import PathLike
from typing import IO

from arctour.client import Client
from arctour.errors import ArctourError

_START_SECONDS = 60


class _LocalClient(Client):
    def __init__(self, target: str, cleanup: ExitStack) -> None:
        super().__init__(target)
        # This also runs when the client is collected, or Python exits.
        self._stop_server = weakref.finalize(self._connection, cleanup.close)

    def close(self) -> None:
        super().close()
        self._stop_server()


def local_server(*flags: str, program: str | PathLike[str] = "arctour-server") -> Client:
    """Starts arctour-server with `flags` on a free loopback port, and returns a client of it.

    The server and its jobs last until the client is closed, or Python exits.
    """
    if (found := shutil.which(program)) is None:
        raise ArctourError(
            f"{program} was not found: install arctour's Debian package, or run `./run build` and "
            'pass program="build/bin/arctour-server"'
        )
    with ExitStack() as cleanup:
        state = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="arctour-"))
        log = cleanup.enter_context(tempfile.TemporaryFile("a+"))
        port = _free_port()
        # Settings meant for another server must not reach this one. Flags override the rest.
        settings = {k: v for k, v in os.environ.items() if not k.startswith("ARCTOUR_")} | {
            "ARCTOUR_LISTEN": f"127.0.0.1:{port}",
            "ARCTOUR_HTTP_LISTEN": "127.0.0.1:0",
            "ARCTOUR_ADMIN_LISTEN": "127.0.0.1:0",
            "XDG_STATE_HOME": state,
        }
        # In a session of its own, it outlives the Ctrl-C that interrupts one solve.
        server = subprocess.Popen(
            [found, *flags], env=settings, stdout=log, stderr=log, start_new_session=True
        )
        cleanup.callback(server.wait)
        cleanup.callback(server.kill)  # It holds nothing that is worth a graceful stop.
        # A killed Python, such as a notebook's kernel, runs no cleanup but closes its pipes.
        guard = ["/bin/sh", "-c", f"read -r line; kill -KILL {server.pid}"]
        watch = subprocess.Popen(guard, stdin=subprocess.PIPE, stderr=log, start_new_session=True)
        cleanup.enter_context(watch)
        cleanup.callback(watch.kill)
        _wait_until_listening(server, port, log)
        return _LocalClient(f"127.0.0.1:{port}", cleanup.pop_all())


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _wait_until_listening(server: "subprocess.Popen[bytes]", port: int, log: IO[str]) -> None:
    give_up_at = time.monotonic() + _START_SECONDS
    while server.poll() is None and time.monotonic() < give_up_at:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.01)
    log.seek(0)
    raise ArctourError(f"arctour-server did not start: {log.read().strip()}")
