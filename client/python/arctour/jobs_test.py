"""Jobs, against a real server, and against one that plays faults from a script."""

import asyncio
import inspect
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import grpc
import pytest

import arctour
from arctour.v1 import jobs_pb2 as pb

ARCS = [(1, (2, 2), 1), ((2, 2), 1, 1)]
JOB = {"id": "j", "state": "JOB_STATE_RUNNING", "node_count": 2}
BUSY = grpc.StatusCode.UNAVAILABLE


@contextmanager
def scripted(**scripts):
    """Each method gives its next answers until a status code, or a unary call, ends the call."""
    requests = []

    def handler(name, script):
        def answers(request, context):
            requests.append(request)
            while script:
                if isinstance(step := script.pop(0), grpc.StatusCode):
                    context.abort(step, "the server's words")
                yield getattr(pb, f"{name}Response")(**step)

        codecs = getattr(pb, f"{name}Request").FromString, lambda reply: reply.SerializeToString()
        if name == "WatchJob":
            return grpc.unary_stream_rpc_method_handler(answers, *codecs)
        return grpc.unary_unary_rpc_method_handler(lambda *call: next(answers(*call)), *codecs)

    handlers = {name: handler(name, script) for name, script in scripts.items()}
    service = grpc.method_handlers_generic_handler("arctour.v1.JobService", handlers)
    server = grpc.server(ThreadPoolExecutor(2), [service])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}", requests
    finally:
        server.stop(0)


@pytest.fixture(params=[arctour.Client, arctour.AsyncClient])
def call(request):
    """Calls a method of client.jobs, and reads what it gives to the end."""

    async def run(target, method, *arguments, **options):
        client = request.param(target, retry_for=60)
        answer = getattr(client.jobs, method)(*arguments, **options)
        answer = await answer if inspect.isawaitable(answer) else answer
        if hasattr(answer, "__aiter__"):
            return [item async for item in answer]
        return list(answer) if hasattr(answer, "__iter__") else answer

    return lambda *arguments, **options: asyncio.run(run(*arguments, **options))


def test_labels_are_the_callers_by_job_and_text_by_id(call, client):
    job = call(client.target, "submit", ARCS, start=(2, 2))
    assert call(client.target, "watch", job)[-1].tour == [(2, 2), 1]
    assert client.jobs.watch(job).result().status == "optimal"
    assert call(client.target, "get", job).solution.tour == [(2, 2), 1]
    by_id = call(client.target, "get", job.id)
    assert (by_id.state, by_id.cost, by_id.solution.tour) == ("done", 2, ["(2, 2)", "1"])


def test_a_job_outlives_its_watcher_until_it_is_cancelled_and_deleted(call, client, hard_arcs):
    options = {"time_limit": 600, "idempotency_key": str(uuid.uuid4())}
    job = call(client.target, "submit", hard_arcs, **options)
    assert call(client.target, "submit", hard_arcs, **options).id == job.id
    with client.jobs.watch(job) as stream:
        first = next(stream)
    assert job.id in [each.id for each in call(client.target, "list", "running")]

    ended = call(client.target, "cancel", job)
    assert ended.state == "cancelled"
    assert sorted(ended.solution.tour) == list(range(3000))
    assert ended.solution.cost <= first.cost
    call(client.target, "delete", job)
    with pytest.raises(arctour.NotFoundError):
        call(client.target, "get", job)


def test_a_retried_submission_keeps_its_key(call):
    with scripted(SubmitJob=[BUSY, {"job": JOB}]) as (target, requests):
        assert call(target, "submit", ARCS).state == "running"
    assert requests[0].idempotency_key == requests[1].idempotency_key != ""


def test_a_broken_watch_joins_again_and_repeats_no_tour(call):
    first, last = {"tour": [0, 1], "cost": 9}, {"tour": [1, 0], "cost": 7}
    events = [{"improvement": first}, BUSY, {"improvement": first}, {"result": last}]
    details = {"job": JOB, "outline": {"label_offset": 1}}
    with scripted(GetJob=[details], WatchJob=events) as (target, _):
        assert [better.tour for better in call(target, "watch", "j")] == [[1, 2], [2, 1]]


def test_a_list_turns_the_pages(call):
    pages = [{"jobs": [JOB], "next_page_token": "more"}, {"jobs": [JOB | {"id": "k"}]}]
    with scripted(ListJobs=pages) as (target, requests):
        assert [job.id for job in call(target, "list", "running")] == ["j", "k"]
    assert (requests[1].page_token, requests[1].state) == ("more", pb.JOB_STATE_RUNNING)


def test_an_unknown_job_is_not_found(call):
    with (
        scripted(DeleteJob=[grpc.StatusCode.NOT_FOUND]) as (target, _),
        pytest.raises(arctour.NotFoundError, match="the server's words"),
    ):
        call(target, "delete", "j")
