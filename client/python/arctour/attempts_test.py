"""Retries and cancels, against a server that plays a script."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import grpc
import pytest

import arctour
from arctour.attempts import Attempts
from arctour.v1 import solver_pb2 as pb

ARCS = [(tail, head, 1) for tail in "abc" for head in "abc"]


def improvement(cost, tour=(0, 2, 1)):
    spent = {"elapsed": {"seconds": 2}, "iterations": 30}
    return pb.StreamResponse(
        improvement={"status": pb.STATUS_FEASIBLE, "tour": tour, "cost": cost, **spent}
    )


def result(cost, reason=pb.STOP_REASON_TIME_LIMIT):
    response = pb.StreamResponse(result=improvement(cost).improvement)
    response.result.stop_reason = reason
    return response


class ScriptedServer:
    """Each call plays the next script, and the last repeats. A status code ends a call with it."""

    HANG = object()

    def __init__(self, *scripts, pushback=None):
        self.requests, self.cancelled = [], threading.Event()
        self._scripts, self._pushback = scripts, pushback
        handler = grpc.unary_stream_rpc_method_handler(
            self._stream, pb.StreamRequest.FromString, pb.StreamResponse.SerializeToString
        )
        service = grpc.method_handlers_generic_handler(
            "arctour.v1.SolverService", {"Stream": handler}
        )
        self._server = grpc.server(ThreadPoolExecutor(2), [service])
        self.target = f"127.0.0.1:{self._server.add_insecure_port('127.0.0.1:0')}"

    def _stream(self, request, context):
        self.requests.append(request)
        context.add_callback(self.cancelled.set)
        for step in self._scripts[min(len(self.requests), len(self._scripts)) - 1]:
            if isinstance(step, grpc.StatusCode):
                trailers = [("arctour-job-id", "1")]
                if self._pushback:
                    trailers.append(("grpc-retry-pushback-ms", self._pushback))
                context.set_trailing_metadata(trailers)
                context.abort(step, "the server's words")
            elif step is self.HANG:
                self.cancelled.wait(120)
            else:
                yield step

    def __enter__(self):
        self._server.start()
        return self

    def __exit__(self, *_):
        self._server.stop(0)


@pytest.fixture(params=["blocking", "asyncio"])
def stream_all(request):
    """Returns the costs of the improvements, and the result."""

    def blocking(target, retry_for=60, **options):
        with arctour.Client(target, retry_for=retry_for) as client:
            stream = client.stream(ARCS, **options)
            return [better.cost for better in stream], stream.result()

    async def awaiting(target, retry_for=60, **options):
        async with arctour.AsyncClient(target, retry_for=retry_for) as client:
            stream = client.stream(ARCS, **options)
            return [better.cost async for better in stream], await stream.result()

    if request.param == "blocking":
        return blocking
    return lambda *arguments, **options: asyncio.run(awaiting(*arguments, **options))


@pytest.mark.parametrize(
    "ending",
    [grpc.StatusCode.UNAVAILABLE, result(9, pb.STOP_REASON_SHUTDOWN)],
    ids=["lost", "shut"],
)
def test_a_broken_call_goes_on_from_its_best_tour_with_what_is_left(stream_all, ending):
    with ScriptedServer([improvement(9), ending], [improvement(9), result(7)]) as server:
        costs, solution = stream_all(server.target, time_limit=5, iteration_limit=100)
    again = server.requests[1]
    assert again.problem.initial_tour == [0, 2, 1]
    assert (again.options.time_limit.seconds, again.options.iteration_limit) == (3, 70)
    assert costs == [9, 7]
    assert (solution.tour, solution.stop_reason) == (["a", "c", "b"], "time_limit")
    assert (solution.seconds, solution.iterations) == (4, 60)


def test_when_retries_run_out_the_tour_in_hand_is_the_answer(stream_all):
    with ScriptedServer([improvement(9), grpc.StatusCode.UNAVAILABLE]) as server:
        _, solution = stream_all(server.target, retry_for=0)
    assert (solution.cost, solution.stop_reason) == (9, "shutdown")


def test_a_server_that_stays_busy_is_given_up_on(stream_all):
    with (
        ScriptedServer([grpc.StatusCode.UNAVAILABLE]) as server,
        pytest.raises(arctour.UnavailableError, match="the server's words"),
    ):
        stream_all(server.target, retry_for=0.2)
    assert len(server.requests) > 1


@pytest.mark.parametrize(
    ("code", "pushback", "exception"),
    [
        (grpc.StatusCode.INVALID_ARGUMENT, None, arctour.InvalidRequestError),
        (grpc.StatusCode.RESOURCE_EXHAUSTED, None, arctour.LimitError),
        (grpc.StatusCode.UNAUTHENTICATED, None, arctour.AccessDeniedError),
        (grpc.StatusCode.INTERNAL, None, arctour.ArctourError),
        (grpc.StatusCode.UNAVAILABLE, "-1", arctour.UnavailableError),
    ],
)
def test_other_errors_are_raised_at_once(stream_all, code, pushback, exception):
    with (
        ScriptedServer([code], pushback=pushback) as server,
        pytest.raises(exception, match="^the server's words$"),
    ):
        stream_all(server.target)
    assert len(server.requests) == 1


def test_dropping_a_stream_cancels_the_call():
    with ScriptedServer([improvement(9), ScriptedServer.HANG]) as server:
        client = arctour.Client(server.target)
        for _ in client.stream(ARCS):
            break
        assert server.cancelled.wait(60)


def test_another_thread_can_cancel_and_the_best_tour_is_kept():
    with ScriptedServer([improvement(9), ScriptedServer.HANG]) as server:
        stream = arctour.Client(server.target).stream(ARCS)
        next(stream)
        threading.Timer(0.05, stream.cancel).start()
        assert (stream.result().cost, stream.result().stop_reason) == (9, "cancelled")
        assert server.cancelled.wait(60)


@pytest.mark.parametrize("cancelled", ["task", "stream"])
def test_asyncio_cancels_the_call(cancelled):
    async def main(server):
        async with arctour.AsyncClient(server.target) as client:
            stream = client.stream(ARCS)
            await anext(stream)
            task = asyncio.create_task(stream.result())
            await asyncio.sleep(0)
            (task if cancelled == "task" else stream).cancel()
            await asyncio.wait([task])
            assert task.cancelled() == (cancelled == "task")
            assert (await stream.result()).stop_reason == "cancelled"
            assert await asyncio.to_thread(server.cancelled.wait, 60)

    with ScriptedServer([improvement(9), ScriptedServer.HANG]) as server:
        asyncio.run(main(server))


def test_no_pause_outlasts_the_timeout():
    class Refusal:
        def code(self):
            return grpc.StatusCode.UNAVAILABLE

        def details(self):
            return "busy"

        def trailing_metadata(self):
            return [("grpc-retry-pushback-ms", "50000")]

    connection = SimpleNamespace(retry_for=100, leave_if_draining=lambda *_: None)
    assert Attempts(connection, ARCS, {}, None, False).pause_after(Refusal()) == 50
    assert Attempts(connection, ARCS, {}, 3, False).pause_after(Refusal()) <= 3
