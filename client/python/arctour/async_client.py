"""The asyncio client. Its methods are those of the blocking one, in client.py."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

import grpc
import grpc.aio
from typing_extensions import Self, Unpack

from arctour.attempts import Attempts
from arctour.channel import DEFAULT_TARGET, ClientOptions, Connection
from arctour.request import SolveOptions
from arctour.solution import Solution


class AsyncStream(AsyncIterator[Solution]):
    """Tours of strictly falling cost. The solve starts with the first read.

    Leaving an `async with` block, or cancelling the task that reads, cancels the solve.
    """

    def __init__(self, attempts: Attempts) -> None:
        self._attempts = attempts
        self._improvements = _improvements(attempts)

    async def __anext__(self) -> Solution:
        await anext(self._improvements)
        return self._attempts.best()

    async def result(self) -> Solution:
        """Waits for the solve to end. After `cancel`, this is the best tour that had arrived."""
        async for _ in self._improvements:
            pass
        assert self._attempts.result is not None
        return self._attempts.result

    def cancel(self) -> None:
        self._attempts.cancel()

    @property
    def job_id(self) -> str | None:
        return self._attempts.job_id

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        self.cancel()


async def _improvements(attempts: Attempts) -> AsyncIterator[None]:
    try:
        while attempts.result is None:
            failure = None
            try:
                async for response in attempts.start_call():
                    if attempts.take(response):
                        yield
            except grpc.RpcError as error:
                failure = error
            except asyncio.CancelledError:
                # gRPC raises this for a cancelled call too. Only then is there a result already.
                if attempts.result is None:
                    raise
            await asyncio.sleep(attempts.pause_after(failure))
    finally:
        attempts.cancel()


class AsyncClient:
    """A connection to a server at HOST:PORT. Make it inside the event loop that will use it."""

    def __init__(self, target: str = DEFAULT_TARGET, **options: Unpack[ClientOptions]) -> None:
        self.target = target
        self._connection = Connection(grpc.aio, target, options)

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

    async def close(self) -> None:
        await self._connection.channel.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()
