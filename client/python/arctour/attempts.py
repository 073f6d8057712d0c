"""One solve across as many Stream calls as it takes.

A call that breaks, or that the server ends because it is going away, is sent again with the best
tour so far as its warm start, and with the time and the iterations that are left.
"""

import time
from typing import Any

import grpc

from arctour.errors import code_of, from_rpc
from arctour.progress import ProgressBar
from arctour.request import SolveOptions, write_request
from arctour.solution import Sample, Solution, check_heeded, read_solution
from arctour.source import Caller, Source
from arctour.v1 import solver_pb2 as pb

_STREAM = pb.DESCRIPTOR.services_by_name["SolverService"].methods_by_name["Stream"]
_SECOND = 10**9  # Times here are in nanoseconds.
_DEFAULT_TIME_LIMIT = 10 * _SECOND
_LEAST_TIME_LIMIT = _SECOND // 1000


class Attempts(Source):
    def __init__(
        self,
        connection: Caller,
        data: Any,
        options: SolveOptions,
        timeout: float | None,
        progress: bool,
    ) -> None:
        super().__init__(connection)
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._request = pb.StreamRequest()
        limits = self._request.options
        self._labels = write_request(data, options, self._request.problem, limits).labels
        self._iteration_limit = (
            limits.iteration_limit if limits.HasField("iteration_limit") else None
        )
        self._time_limit: int | None = None
        if limits.HasField("time_limit"):
            self._time_limit = limits.time_limit.ToNanoseconds()
        elif self._iteration_limit is None:
            self._time_limit = _DEFAULT_TIME_LIMIT
        self._bar = (
            ProgressBar(self._time_limit and self._time_limit / _SECOND) if progress else None
        )

        self._best = pb.Solution(status=pb.STATUS_NO_TOUR_FOUND)
        self._history: list[Sample] = []
        self._lower_bound = 0.0
        self._time = self._iterations = 0  # Spent by all calls.
        self._earlier_time = self._earlier_iterations = 0  # Spent by those before this one.

    def _send(self) -> Any:
        self._earlier_time, self._earlier_iterations = self._time, self._iterations
        limits = self._request.options
        if self._best.tour:
            self._request.problem.initial_tour[:] = self._best.tour
        if self._time and self._time_limit:
            limits.time_limit.FromNanoseconds(max(self._time_limit - self._time, _LEAST_TIME_LIMIT))
        if self._iteration_limit:
            limits.iteration_limit = max(self._iteration_limit - self._iterations, 0)
        timeout = None if self._deadline is None else self._deadline - time.monotonic()
        return self._connection.call(_STREAM, self._request, pb.StreamResponse, timeout)

    def pause_after(self, error: Any = None) -> float:
        pause = super().pause_after(error)
        if self._deadline is None:
            return pause
        return min(pause, max(self._deadline - time.monotonic(), 0))

    def take(self, response: pb.StreamResponse) -> bool:
        kind = response.WhichOneof("event")
        if kind is None or self.result is not None:
            return False
        self.job_id = response.job_id
        event = getattr(response, kind)
        if kind != "progress" and self._request.problem.rules:
            check_heeded(event)
        self._time = self._earlier_time + event.elapsed.ToNanoseconds()
        self._iterations = self._earlier_iterations + event.iterations
        self._lower_bound = max(self._lower_bound, event.lower_bound)

        has_tour = kind != "progress" and len(event.tour) > 0
        cheaper = has_tour and (not self._best.tour or event.cost < self._best.cost)
        if cheaper:
            self._history.append(Sample(self._time / _SECOND, event.cost, self._lower_bound))
        if cheaper or (kind == "result" and (has_tour or not self._best.tour)):
            self._best = event
        # A job that kills each server at once must not be sent for ever.
        if cheaper or event.elapsed.seconds > 0:
            self._backoff.reset()
        if self._bar and self._history:
            self._bar.show(self._time / _SECOND, self._best.cost, self._lower_bound)
        if kind == "result" and event.stop_reason != pb.STOP_REASON_SHUTDOWN:
            self._finish(event.stop_reason)
        return cheaper

    def _give_up(self, error: Any) -> None:
        code = grpc.StatusCode.UNAVAILABLE if error is None else code_of(error)
        if code == grpc.StatusCode.UNAVAILABLE and (self._best.tour or error is None):
            self._finish(pb.STOP_REASON_SHUTDOWN)
        elif code == grpc.StatusCode.DEADLINE_EXCEEDED and self._best.tour:
            self._finish(pb.STOP_REASON_DEADLINE)
        else:
            raise from_rpc(error, self._request) from error

    def _settle(self) -> None:
        self._finish(pb.STOP_REASON_CANCELLED)

    def best(self) -> Solution:
        self._best.elapsed.FromNanoseconds(self._time)
        self._best.iterations = self._iterations
        self._best.lower_bound = self._lower_bound
        final = self._best.stop_reason != pb.STOP_REASON_UNSPECIFIED
        return read_solution(self._best, self._labels, self._history if final else ())

    def _finish(self, reason: pb.StopReason) -> None:
        self._best.stop_reason = reason
        self.result = self.best()
        if self._bar:
            self._bar.close()
