"""The blocking client."""

from typing import Any

import grpc
from typing_extensions import Self, Unpack

from arctour.attempts import Attempts
from arctour.channel import DEFAULT_TARGET, ClientOptions, Connection
from arctour.jobs import Jobs
from arctour.networks import Network, read_networks
from arctour.request import SolveOptions
from arctour.solution import Solution
from arctour.stream import Stream
from arctour.unary import ask
from arctour.v1.networks_pb2 import ListNetworksRequest


class Client:
    """A connection to a server at HOST:PORT, made on the first call. Threads may share it."""

    def __init__(self, target: str = DEFAULT_TARGET, **options: Unpack[ClientOptions]) -> None:
        self.target = target
        self._connection = Connection(grpc, target, options)
        self.jobs = Jobs(self._connection)

    def solve(
        self,
        graph: Any,
        *,
        timeout: float | None = None,
        progress: bool = False,
        **options: Unpack[SolveOptions],
    ) -> Solution:
        """Finds a tour of anything that `Graph.of` takes. That none exists is no exception.

        `timeout` bounds the whole call in seconds, queueing and retries included: the server sends
        its best tour ahead of it. `progress` shows a bar.
        """
        return self.stream(graph, timeout=timeout, progress=progress, **options).result()

    def stream(
        self,
        graph: Any,
        *,
        timeout: float | None = None,
        progress: bool = False,
        **options: Unpack[SolveOptions],
    ) -> Stream:
        """As `solve`, but gives each better tour as it is found."""
        return Stream(Attempts(self._connection, graph, options, timeout, progress))

    def networks(self) -> list[Network]:
        """The networks that the server has loaded, in the order of their names."""
        return read_networks(ask(self._connection, ListNetworksRequest()))

    def close(self) -> None:
        for channel in self._connection.channels():
            channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
