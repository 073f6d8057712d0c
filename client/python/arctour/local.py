"""A server on this machine with a client of it, for scripts and notebooks."""

import weakref
from collections.abc import Mapping
from os import PathLike

from arctour.client import Client
from arctour.server_process import PROGRAM, ServerProcess


class _LocalClient(Client):
    def __init__(self, server: ServerProcess) -> None:
        super().__init__(f"127.0.0.1:{server.port}")
        # A stream holds the connection, and so the server, after the client is dropped.
        self._stop_server = weakref.finalize(self._connection, server.stop)

    def close(self) -> None:
        super().close()
        self._stop_server()


def local_server(
    *flags: str,
    program: str | PathLike[str] = PROGRAM,
    networks: Mapping[str, str | PathLike[str]] | None = None,
) -> Client:
    """Starts arctour-server with `flags` on a free loopback port, and returns a client of it.

    `networks` gives a prepared file or a map for each name. The server and its jobs last until the
    client is closed, or Python exits.
    """
    return _LocalClient(ServerProcess(flags, networks or {}, program))
