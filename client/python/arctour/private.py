"""`arctour.solve`, and the private server behind it."""

import os
import secrets
import threading
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from typing_extensions import Unpack

from arctour.attempts import Attempts
from arctour.errors import InvalidRequestError
from arctour.request import SolveOptions
from arctour.server_process import ServerProcess
from arctour.solution import Solution
from arctour.stream import Stream

# A server loads its network as it starts, so each network has its own. Each one that is kept costs
# memory, and each one that is not must be loaded again.
_MOST_SERVERS = 4
_NETWORK_NAME = "network"
# The caller is the only user, so nothing is shared out, stored or watched.
_FLAGS = (
    "--http-listen=off",
    "--admin-listen=off",
    "--store=off",
    "--log-level=warning",
    "--max-queue=100000",
    "--max-time-limit=1e9",
    "--max-connection-age=1e9",
    "--max-request-bytes=2047MiB",
)


class _NetworkFile(NamedTuple):
    path: Path
    version: tuple[int, int, int]  # It differs once the file is replaced or changed.


class _Servers:
    """This process's servers. One that is dropped from here ends when its last solve does."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._lock = threading.Lock()
        self._running: dict[_NetworkFile | None, ServerProcess] = {}  # The latest used is last.
        self.token = secrets.token_hex()

    def serving(self, file: _NetworkFile | None) -> ServerProcess:
        """With no file, any server will do."""
        with self._lock:
            running = {key: kept for key, kept in self._running.items() if kept.is_running()}
            if file is None and running:
                file = next(reversed(running))
            networks = {_NETWORK_NAME: file.path} if file else {}
            server = running.get(file) or ServerProcess(_FLAGS, networks, token=self.token)
            others = [key for key in running if key and file and key.path != file.path]
            self._running = {key: running[key] for key in others[1 - _MOST_SERVERS :]}
            self._running[file] = server
            return server


_servers = _Servers()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_servers.forget)


def solve(
    graph: Any,
    *,
    timeout: float | None = None,
    progress: bool = False,
    **options: Unpack[SolveOptions],
) -> Solution:
    """As `Client.solve`, but with no server to start. `network` is a prepared file or a map.

    The first call starts a private server, which later ones reuse and which ends with Python.
    Threads share it, and a forked process starts its own.
    """
    from arctour.plain_connection import PlainConnection  # Only this function needs h2.

    file = None
    if (network := options.get("network")) is not None:
        file, options["network"] = _find_network(network), _NETWORK_NAME
    server = _servers.serving(file)
    connection = PlainConnection(server.port, _servers.token)
    with Stream(Attempts(connection, graph, options, timeout, progress)) as stream:
        return stream.result()


def _find_network(network: str | PathLike[str]) -> _NetworkFile:
    try:
        path = Path(network).expanduser().absolute()
        status = path.stat()
    except (OSError, TypeError) as error:
        raise InvalidRequestError(f"network must be a prepared file or a map: {error}") from None
    return _NetworkFile(path, (status.st_ino, status.st_size, status.st_mtime_ns))
