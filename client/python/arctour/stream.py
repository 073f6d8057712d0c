"""Iterators over improvements, blocking and for asyncio. They do the I/O for their source."""

import asyncio
import threading
from collections.abc import AsyncIterator, Iterator

import grpc
from typing_extensions import Self

from arctour.solution import Solution
from arctour.source import Source


class Stream(Iterator[Solution]):
    """Tours of strictly falling cost. The solve starts with the first read.

    Leaving a `with` block, or dropping the stream, cancels a solve, but not a watched job.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._cancelled = threading.Event()
        # The generator holds no reference to the stream, which so dies as soon as it is dropped.
        self._improvements = _improvements(source, self._cancelled)

    def __next__(self) -> Solution:
        next(self._improvements)
        return self._source.best()

    def result(self) -> Solution:
        """Waits for the solve to end. After `cancel`, this is the best tour that had arrived."""
        for _ in self._improvements:
            pass
        assert self._source.result is not None
        return self._source.result

    def cancel(self) -> None:
        """Ends the solve, or the watching. Any thread may call it."""
        self._source.cancel()
        self._cancelled.set()

    @property
    def job_id(self) -> str | None:
        """The server's name for the solve, once it has answered."""
        return self._source.job_id

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()


def _improvements(source: Source, cancelled: threading.Event) -> Iterator[None]:
    try:
        while source.result is None:
            failure = None
            try:
                for response in source.start_call():
                    if source.take(response):
                        yield
            except grpc.RpcError as error:
                failure = error
            cancelled.wait(source.pause_after(failure))
    finally:
        source.cancel()


class AsyncStream(AsyncIterator[Solution]):
    """Tours of strictly falling cost. The solve starts with the first read.

    Leaving an `async with` block, or cancelling the task that reads, cancels a solve.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._improvements = _async_improvements(source)

    async def __anext__(self) -> Solution:
        await anext(self._improvements)
        return self._source.best()

    async def result(self) -> Solution:
        """Waits for the solve to end. After `cancel`, this is the best tour that had arrived."""
        async for _ in self._improvements:
            pass
        assert self._source.result is not None
        return self._source.result

    def cancel(self) -> None:
        self._source.cancel()

    @property
    def job_id(self) -> str | None:
        return self._source.job_id

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        self.cancel()


async def _async_improvements(source: Source) -> AsyncIterator[None]:
    try:
        while source.result is None:
            failure = None
            try:
                async for response in source.start_call():
                    if source.take(response):
                        yield
            except grpc.RpcError as error:
                failure = error
            except asyncio.CancelledError:
                # gRPC raises this for a cancelled call too. Only then is there a result already.
                if source.result is None:
                    raise
            await asyncio.sleep(source.pause_after(failure))
    finally:
        source.cancel()
