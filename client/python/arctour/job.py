"""A job as the caller sees it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Any, Literal, cast

from arctour.solution import Sample, Solution, check_heeded, enum_name, read_solution
from arctour.v1 import jobs_pb2 as pb

JobState = Literal["queued", "running", "done", "cancelled", "failed"]


@dataclass(frozen=True)
class Job:
    """How a job stood when the server was asked."""

    id: str
    state: JobState
    created: datetime
    cost: float | None  # Of the best tour so far.
    lower_bound: float
    error: str | None  # Why it failed.
    solution: Solution | None = field(repr=False)  # From `get` and `cancel`: the best so far.
    labels: Sequence[Any] | None = field(repr=False)  # What its nodes are called, if known.
    has_rules: bool = field(default=False, repr=False)  # Known wherever `labels` is.


def read_job(
    job: pb.Job,
    labels: Sequence[Any] | None,
    has_rules: bool = False,
    solution: Solution | None = None,
) -> Job:
    return Job(
        id=job.id,
        state=cast(JobState, enum_name(pb.JobState, job.state, "JOB_STATE_")),
        created=job.create_time.ToDatetime(timezone.utc),
        cost=job.progress.cost if job.progress.HasField("cost") else None,
        lower_bound=job.progress.lower_bound,
        error=job.error or None,
        solution=solution,
        labels=labels,
        has_rules=has_rules,
    )


def read_details(response: pb.GetJobResponse, submitted: Job | None) -> Job:
    """With no `submitted` job to tell the labels, nodes get the names that the server has kept."""
    labels = submitted.labels if submitted else None
    has_rules = submitted.has_rules if submitted else bool(response.outline.rules)
    if labels is None:
        outline = response.outline
        first = outline.label_offset
        names = [place.name or number for number, place in enumerate(outline.places, first)]
        labels = list(outline.labels) or names or range(first, first + response.job.node_count)
    history = (
        Sample(point.elapsed.ToNanoseconds() / 1e9, point.cost, point.lower_bound)
        for point in response.history
        if point.HasField("cost")
    )
    solution = None
    if response.HasField("solution"):
        if has_rules:
            check_heeded(response.solution)
        solution = read_solution(response.solution, labels, history)
    return read_job(response.job, labels, has_rules, solution)
