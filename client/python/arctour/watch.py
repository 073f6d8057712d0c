"""One watch of a job, across as many WatchJob calls as it takes. Streams read it as Attempts."""

from typing import Any

from arctour.backoff import Backoff
from arctour.channel import Connection
from arctour.errors import UnavailableError, from_rpc
from arctour.job import Job
from arctour.solution import Sample, Solution, read_solution
from arctour.v1 import jobs_pb2, solver_pb2

_WATCH = jobs_pb2.DESCRIPTOR.services_by_name["JobService"].methods_by_name["WatchJob"]


class Watch:
    def __init__(self, connection: Connection, job: Job) -> None:
        self._connection = connection
        self._backoff = Backoff(connection.retry_for)
        self._labels = job.labels
        self._call: Any = None
        self._best = solver_pb2.Solution(status=solver_pb2.STATUS_NO_TOUR_FOUND)
        self._history: list[Sample] = []
        self.job_id: str | None = job.id
        self.result: Solution | None = None

    def start_call(self) -> Any:
        request = jobs_pb2.WatchJobRequest(job_id=self.job_id)
        self._call = self._connection.call(_WATCH, request, jobs_pb2.WatchJobResponse)
        if self.result is not None:  # Another thread left meanwhile.
            self._call.cancel()
        return self._call

    def take(self, response: jobs_pb2.WatchJobResponse) -> bool:
        self._backoff.reset()
        kind = response.WhichOneof("event")
        if kind not in ("improvement", "result") or self.result is not None:
            return False
        event = getattr(response, kind)
        cheaper = len(event.tour) > 0 and (not self._best.tour or event.cost < self._best.cost)
        if cheaper:
            seconds = event.elapsed.ToNanoseconds() / 1e9
            self._history.append(Sample(seconds, event.cost, event.lower_bound))
            self._best = event
        if kind == "result":
            self.result = read_solution(event, self._labels, self._history)
        return cheaper

    def pause_after(self, error: Any = None) -> float:
        if self.result is not None:
            return 0
        if (pause := self._backoff.pause_after(error)) is not None:
            return pause
        raise (from_rpc(error) if error else UnavailableError("the server went away")) from error

    def cancel(self) -> None:
        """Stops watching. The job goes on."""
        if self.result is None:
            self.result = self.best()
        if self._call is not None:
            self._call.cancel()

    def best(self) -> Solution:
        return read_solution(self._best, self._labels)
