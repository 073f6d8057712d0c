"""The asyncio client. Its methods are those of the blocking one, in client.py."""

import asyncio
from typing import Any

import grpc
import grpc.aio
from typing_extensions import Self, Unpack

from arctour.attempts import Attempts
from arctour.channel import DEFAULT_TARGET, ClientOptions, Connection
from arctour.jobs import AsyncJobs
from arctour.networks import Network, read_networks
from arctour.request import SolveOptions
from arctour.solution import Solution
from arctour.stream import AsyncStream
from arctour.unary import ask_async
from arctour.v1.networks_pb2 import ListNetworksRequest


class AsyncClient:
    """A connection to a server at HOST:PORT. Make it inside the event loop that will use it."""

    def __init__(self, target: str = DEFAULT_TARGET, **options: Unpack[ClientOptions]) -> None:
        self.target = target
        self._connection = Connection(grpc.aio, target, options)
        self.jobs = AsyncJobs(self._connection)

    async def solve(
        self,
        graph: Any,
        *,
        timeout: float | None = None,
        progress: bool = False,
        **options: Unpack[SolveOptions],
    ) -> Solution:
        # Converting a large graph would hold up the event loop.
        arguments = (self._connection, graph, options, timeout, progress)
        return await AsyncStream(await asyncio.to_thread(Attempts, *arguments)).result()

    def stream(
        self,
        graph: Any,
        *,
        timeout: float | None = None,
        progress: bool = False,
        **options: Unpack[SolveOptions],
    ) -> AsyncStream:
        return AsyncStream(Attempts(self._connection, graph, options, timeout, progress))

    async def networks(self) -> list[Network]:
        return read_networks(await ask_async(self._connection, ListNetworksRequest()))

    async def close(self) -> None:
        for channel in self._connection.channels():
            await channel.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()
