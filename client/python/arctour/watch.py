"""One watch of a job, across as many WatchJob calls as it takes. Leaving cancels nothing."""

from typing import Any

from arctour.channel import Connection
from arctour.errors import UnavailableError, from_rpc
from arctour.job import Job
from arctour.solution import Sample, Solution, check_heeded, read_solution
from arctour.source import Source
from arctour.v1 import jobs_pb2, solver_pb2

_WATCH = jobs_pb2.DESCRIPTOR.services_by_name["JobService"].methods_by_name["WatchJob"]


class Watch(Source):
    def __init__(self, connection: Connection, job: Job) -> None:
        super().__init__(connection, job.id)
        self._labels, self._has_rules = job.labels, job.has_rules
        self._best = solver_pb2.Solution(status=solver_pb2.STATUS_NO_TOUR_FOUND)
        self._history: list[Sample] = []

    def _send(self) -> Any:
        request = jobs_pb2.WatchJobRequest(job_id=self.job_id)
        return self._connection.call(_WATCH, request, jobs_pb2.WatchJobResponse)

    def take(self, response: jobs_pb2.WatchJobResponse) -> bool:
        self._backoff.reset()
        kind = response.WhichOneof("event")
        if kind not in ("improvement", "result") or self.result is not None:
            return False
        event = getattr(response, kind)
        if self._has_rules:
            check_heeded(event)
        cheaper = len(event.tour) > 0 and (not self._best.tour or event.cost < self._best.cost)
        if cheaper:
            seconds = event.elapsed.ToNanoseconds() / 1e9
            self._history.append(Sample(seconds, event.cost, event.lower_bound))
            self._best = event
        if kind == "result":
            self.result = read_solution(event, self._labels, self._history)
        return cheaper

    def _give_up(self, error: Any) -> None:
        raise (from_rpc(error) if error else UnavailableError("the server went away")) from error

    def _settle(self) -> None:
        self.result = self.best()

    def best(self) -> Solution:
        return read_solution(self._best, self._labels)
