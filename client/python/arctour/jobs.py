"""Solves that outlive a call: `client.jobs`, of the blocking client and of the asyncio one.

Name a job by the Job that `submit` returned, and labels come back as they were given. Name it by
its id, and they come back as the text that the server has kept.
"""

import asyncio
import uuid
from collections.abc import AsyncIterator, Iterator, Sequence
from typing import Any

from typing_extensions import Unpack

from arctour.channel import Connection
from arctour.errors import InvalidRequestError, UnavailableError, too_old_for
from arctour.job import Job, JobState, read_details, read_job
from arctour.request import SolveOptions, write_request
from arctour.stream import AsyncStream, Stream
from arctour.unary import ask, ask_async
from arctour.v1 import jobs_pb2 as pb
from arctour.watch import Watch


class Jobs:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def submit(
        self, graph: Any, *, idempotency_key: str | None = None, **options: Unpack[SolveOptions]
    ) -> Job:
        """Returns once the job is stored. The same key with the same request gives the same job."""
        request, labels = _submission(graph, options, idempotency_key)
        job = read_job(self._ask(request).job, labels, bool(request.problem.rules))
        # A server that is too old drops the rules, and its job must not be left for others to read.
        if job.has_rules and not self._ask(_question(job.id)).outline.rules:
            self.delete(job)
            raise too_old_for("rules")
        return job

    def get(self, job: Job | str) -> Job:
        """The job as it stands now, with its best tour."""
        return read_details(self._ask(_question(job)), _labelled(job))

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
        return ask(self._connection, request)


class AsyncJobs:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    async def submit(
        self, graph: Any, *, idempotency_key: str | None = None, **options: Unpack[SolveOptions]
    ) -> Job:
        request, labels = await asyncio.to_thread(_submission, graph, options, idempotency_key)
        job = read_job((await self._ask(request)).job, labels, bool(request.problem.rules))
        if job.has_rules and not (await self._ask(_question(job.id))).outline.rules:
            await self.delete(job)
            raise too_old_for("rules")
        return job

    async def get(self, job: Job | str) -> Job:
        return read_details(await self._ask(_question(job)), _labelled(job))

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
        return await ask_async(self._connection, request)


def _id(job: Job | str) -> str:
    return job if isinstance(job, str) else job.id


def _labelled(job: Job | str) -> Job | None:
    return job if isinstance(job, Job) and job.labels is not None else None


def _submission(
    graph: Any, options: SolveOptions, key: str | None
) -> tuple[pb.SubmitJobRequest, Sequence[Any]]:
    # With a key, a retry after a lost answer makes no second job.
    request = pb.SubmitJobRequest(idempotency_key=key or str(uuid.uuid4()))
    return request, write_request(graph, options, request.problem, request.options).labels


def _question(job: Job | str) -> pb.GetJobRequest:
    return pb.GetJobRequest(job_id=_id(job), include_outline=_labelled(job) is None)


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
