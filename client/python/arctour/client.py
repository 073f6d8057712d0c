"""The blocking client."""

import threading
from collections.abc import Iterator
from typing import Any

import grpc
from typing_extensions import Self, Unpack

from arctour.attempts import Attempts
from arctour.channel import DEFAULT_TARGET, ClientOptions, Connection
from arctour.request import SolveOptions
from arctour.solution import Solution


class Stream(Iterator[Solution]):
    """Tours of strictly falling cost. The solve starts with the first read.

    Leaving a `with` block, or dropping the stream, cancels the solve.
    """

    def __init__(self, attempts: Attempts) -> None:
        self._attempts = attempts
        self._cancelled = threading.Event()
        # The generator holds no reference to the stream, which so dies as soon as it is dropped.
        self._improvements = _improvements(attempts, self._cancelled)

    def __next__(self) -> Solution:
        next(self._improvements)
        return self._attempts.best()

    def result(self) -> Solution:
        """Waits for the solve to end. After `cancel`, this is the best tour that had arrived."""
        for _ in self._improvements:
            pass
        assert self._attempts.result is not None
        return self._attempts.result

    def cancel(self) -> None:
        """Ends the solve. Any thread may call it."""
        self._attempts.cancel()
        self._cancelled.set()

    @property
    def job_id(self) -> str | None:
        """The server's name for the solve, once it has answered."""
        return self._attempts.job_id

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()


def _improvements(attempts: Attempts, cancelled: threading.Event) -> Iterator[None]:
    try:
        while attempts.result is None:
            failure = None
            try:
                for response in attempts.start_call():
                    if attempts.take(response):
                        yield
            except grpc.RpcError as error:
                failure = error
            cancelled.wait(attempts.pause_after(failure))
    finally:
        attempts.cancel()


class Client:
    """A connection to a server at HOST:PORT, made on the first call. Threads may share it."""

    def __init__(self, target: str = DEFAULT_TARGET, **options: Unpack[ClientOptions]) -> None:
        self.target = target
        self._connection = Connection(grpc, target, options)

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

    def close(self) -> None:
        self._connection.channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
