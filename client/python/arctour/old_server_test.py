"""A server that skips the fields it does not know, as the first release does, fools no client."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
import pytest
from google.protobuf import descriptor_pb2, message_factory

import arctour

RELEASE = Path(__file__).parents[3] / "compatibility/releases/4b8593c/api.binpb"
RING = [("a", "b", 1), ("b", "c", 1), ("c", "a", 1)]
RULES = [arctour.Rule("b", after="c")]  # The only tour breaks this.
PLACES = [arctour.Place("a", 1, 2), arctour.Place("b", 1, 3)]


@pytest.fixture(scope="module")
def old(client):
    """A client of a proxy that passes on only what that release's API has."""
    files = descriptor_pb2.FileDescriptorSet.FromString(RELEASE.read_bytes()).file
    types = message_factory.GetMessages(files)
    channel = grpc.insecure_channel(client.target, [("grpc.enable_http_proxy", 0)])

    def known(name, data):
        message = types[f"arctour.v1.{name}"].FromString(data)
        message.DiscardUnknownFields()
        return message.SerializeToString()

    class Proxy(grpc.GenericRpcHandler):
        def service(self, call):
            name = call.method.rpartition("/")[2]

            def forward(request, context):
                try:
                    for reply in channel.unary_stream(call.method)(
                        known(f"{name}Request", request)
                    ):
                        yield known(f"{name}Response", reply)
                except grpc.RpcError as error:
                    context.abort(error.code(), error.details())

            is_known = f"arctour.v1.{name}Request" in types
            return grpc.unary_stream_rpc_method_handler(forward) if is_known else None

    server = grpc.server(ThreadPoolExecutor(4), [Proxy()])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    with channel, arctour.Client(f"127.0.0.1:{port}") as old:
        yield old
    server.stop(0)


@pytest.mark.parametrize("arcs", [RING, RING[:2]], ids=["a tour", "no tour"])
def test_no_answer_and_no_streamed_tour_is_passed_on(old, arcs):
    assert old.solve(arcs).status in ("optimal", "infeasible")
    stream = old.stream(arcs, rules=RULES)
    with pytest.raises(arctour.ServerTooOldError, match="too old to know rules"):
        next(stream)
    assert stream.result().tour == []

    async def solve():
        async with arctour.AsyncClient(old.target) as other:
            await other.solve(arcs, rules=RULES)

    with pytest.raises(arctour.ServerTooOldError):
        asyncio.run(solve())


def test_a_job_that_lost_its_rules_is_not_kept(old):
    async def submit():
        async with arctour.AsyncClient(old.target) as other:
            await other.jobs.submit(RING, rules=RULES)

    before = {job.id for job in old.jobs.list()}
    with pytest.raises(arctour.ServerTooOldError):
        old.jobs.submit(RING, rules=RULES)
    with pytest.raises(arctour.ServerTooOldError):
        asyncio.run(submit())
    assert {job.id for job in old.jobs.list()} <= before


def test_a_job_is_not_read_from_an_old_replica(client, old):
    job = client.jobs.submit(RING, rules=RULES)
    assert client.jobs.watch(job).result().status == "infeasible"
    for read in old.jobs.get, old.jobs.cancel, lambda job: old.jobs.watch(job).result():
        with pytest.raises(arctour.ServerTooOldError):
            read(job)


def test_a_job_that_is_cancelled_while_it_waits_does_not_blame_the_server(hard_arcs):
    with arctour.local_server("--workers=1") as busy:
        next(busy.jobs.watch(busy.jobs.submit(hard_arcs, time_limit=600)))
        job = busy.jobs.cancel(busy.jobs.submit(RING, rules=RULES, time_limit=600))
        assert (job.state, busy.jobs.watch(job).result().tour) == ("cancelled", [])


def test_a_network_is_named_as_the_cause(old):
    for call in old.solve, old.jobs.submit, lambda *_, **__: old.networks():
        with pytest.raises(arctour.ServerTooOldError, match="too old to know networks"):
            call(PLACES, network="town")
