"""What a stream reads: one solve or one watch, across as many calls as it takes.

A source waits for nothing, so the blocking streams and the asyncio ones share it.
"""

from abc import ABC, abstractmethod
from typing import Any, Protocol

from arctour.backoff import Backoff
from arctour.solution import Solution


class Caller(Protocol):
    """What a source needs of a connection. channel.py says what each method does."""

    retry_for: float

    def call(self, method: Any, request: Any, reply: Any, timeout: float | None = None) -> Any: ...

    def leave_if_draining(self, call: Any, error: Any) -> None: ...


class Source(ABC):
    def __init__(self, connection: Caller, job_id: str | None = None) -> None:
        self._connection = connection
        self._backoff = Backoff(connection.retry_for)
        self._call: Any = None
        self.job_id = job_id
        self.result: Solution | None = None

    def start_call(self) -> Any:
        """Returns the next call to read."""
        self._call = self._send()
        if self.result is not None:  # Another thread cancelled meanwhile.
            self._call.cancel()
        return self._call

    def pause_after(self, error: Any = None) -> float:
        """A call has ended: settles `result`, raises, or returns the seconds until the next."""
        if self.result is not None:
            return 0
        self._connection.leave_if_draining(self._call, error)
        if (pause := self._backoff.pause_after(error)) is not None:
            return pause
        self._give_up(error)
        return 0

    def cancel(self) -> None:
        """Ends the call. Unless there is a result, the best tour so far becomes it."""
        if self.result is None:
            self._settle()
        if self._call is not None:
            self._call.cancel()

    @abstractmethod
    def take(self, response: Any) -> bool:
        """Takes in a message, and tells whether it brought a cheaper tour."""

    @abstractmethod
    def best(self) -> Solution:
        """The best tour so far."""

    @abstractmethod
    def _send(self) -> Any:
        """Starts a call for what is left to do."""

    @abstractmethod
    def _give_up(self, error: Any) -> None:
        """There will be no further call: sets `result`, or raises."""

    @abstractmethod
    def _settle(self) -> None:
        """The caller has left: sets `result`."""
