"""Solves that outlive a call: `client.jobs`, of the blocking client and of the asyncio one.

Name a job by the Job that `submit` returned, and labels come back as they were given. Name it by
its id, and they come back as the text that the server has kept.
"""

import asyncio
import time
import uuid
from collections.abc import AsyncIterator, Iterator, Sequence
from typing import Any

import grpc
from typing_extensions import Unpack

from arctour.backoff import Backoff
from arctour.channel import Connection
from arctour.errors import InvalidRequestError, UnavailableError, from_rpc
from arctour.job import Job, JobState, read_details, read_job
from arctour.request import SolveOptions, write_request
from arctour.stream import AsyncStream, Stream
from arctour.v1 import jobs_pb2 as pb
from arctour.watch import Watch

_METHODS = pb.DESCRIPTOR.services_by_name["JobService"].methods_by_name


class Jobs:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def submit(
        self, graph: Any, *, idempotency_key: str | None = None, **options: Unpack[SolveOptions]
    ) -> Job:
        """Returns once the job is stored. The same key with the same request gives the same job."""
        request, labels = _submission(graph, options, idempotency_key)
        return read_job(self._ask(request).job, labels)

    def get(self, job: Job | str) -> Job:
        """The job as it stands now, with its best tour."""
        return read_details(self._ask(_question(job)), _labels(job))

    def watch(self, job: Job | str) -> Stream:
        """The best tour so far, then better ones. Leaving the stream does not cancel the job."""
        return Stream(Watch(self._connection, _labelled(job) or self.get(job)))

    def cancel(self, job: Job | str) -> Job:
        """Ends the job, which keeps its best tour."""
        self._ask(pb.CancelJobRequest(job_id=_id(job)))
        return self.get(job)

    def delete(self, job: Job | str) -> None:
        self._ask(pb.DeleteJobRequest(job_id=_id(job)))

    def list(self, state: JobState | None = None) -> Iterator[Job]:
        """Newest first, and without tours."""
        request = _listing(state)
        while True:
            yield from _read_page(self._ask(request), request)
            if not request.page_token:
                return

    def _ask(self, request: Any) -> Any:
        backoff = Backoff(self._connection.retry_for)
        while True:
            call = _call(self._connection, request)
            try:
                return call.result()
            except grpc.RpcError as error:
                self._connection.leave_if_draining(call, error)
                time.sleep(_pause(backoff, error))


class AsyncJobs:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    async def submit(
        self, graph: Any, *, idempotency_key: str | None = None, **options: Unpack[SolveOptions]
    ) -> Job:
        request, labels = await asyncio.to_thread(_submission, graph, options, idempotency_key)
        return read_job((await self._ask(request)).job, labels)

    async def get(self, job: Job | str) -> Job:
        return read_details(await self._ask(_question(job)), _labels(job))

    async def watch(self, job: Job | str) -> AsyncStream:
        return AsyncStream(Watch(self._connection, _labelled(job) or await self.get(job)))

    async def cancel(self, job: Job | str) -> Job:
        await self._ask(pb.CancelJobRequest(job_id=_id(job)))
        return await self.get(job)

    async def delete(self, job: Job | str) -> None:
        await self._ask(pb.DeleteJobRequest(job_id=_id(job)))

    async def list(self, state: JobState | None = None) -> AsyncIterator[Job]:
        request = _listing(state)
        while True:
            for job in _read_page(await self._ask(request), request):
                yield job
            if not request.page_token:
                return

    async def _ask(self, request: Any) -> Any:
        backoff = Backoff(self._connection.retry_for)
        while True:
            call = _call(self._connection, request)
            try:
                return await call
            except grpc.RpcError as error:
                self._connection.leave_if_draining(call, error)
                await asyncio.sleep(_pause(backoff, error))


def _call(connection: Connection, request: Any) -> Any:
    name = request.DESCRIPTOR.name.removesuffix("Request")
    return connection.call(_METHODS[name], request, getattr(pb, f"{name}Response"))


def _pause(backoff: Backoff, error: grpc.RpcError) -> float:
    if (pause := backoff.pause_after(error)) is None:
        raise from_rpc(error) from error
    return pause


def _id(job: Job | str) -> str:
    return job if isinstance(job, str) else job.id


def _labels(job: Job | str) -> Sequence[Any] | None:
    return None if isinstance(job, str) else job.labels


def _labelled(job: Job | str) -> Job | None:
    return job if isinstance(job, Job) and job.labels is not None else None


def _submission(
    graph: Any, options: SolveOptions, key: str | None
) -> tuple[pb.SubmitJobRequest, Sequence[Any]]:
    # With a key, a retry after a lost answer makes no second job.
    request = pb.SubmitJobRequest(idempotency_key=key or str(uuid.uuid4()))
    return request, write_request(graph, options, request.problem, request.options).labels


def _question(job: Job | str) -> pb.GetJobRequest:
    return pb.GetJobRequest(job_id=_id(job), include_outline=_labels(job) is None)


def _listing(state: JobState | None) -> pb.ListJobsRequest:
    try:
        return pb.ListJobsRequest(state=f"JOB_STATE_{state or 'unspecified'}".upper())
    except ValueError:
        choices = "queued, running, done, cancelled or failed"
        raise InvalidRequestError(f"state is {state!r}: choose {choices}") from None


def _read_page(page: pb.ListJobsResponse, request: pb.ListJobsRequest) -> list[Job]:
    """The jobs of a page. `request` is turned to the next."""
    if page.store_error:  # A list that silently lacks the stored jobs would mislead.
        raise UnavailableError(page.store_error)
    request.page_token = page.next_page_token
    return [read_job(job, None) for job in page.jobs]
