#!/usr/bin/env python3
"""How fast a submitted job searches with 200 watchers, half of them stalled, and with none.

    build/venv/bin/python bench/watchers/watchers.py [--nodes N] [--iterations N] [--rounds N]

Every run has the same seed and iteration limit, and so does the same work. The server is this
program's own, on loopback. It needs build/bin/arctour-server and the Python client.
"""

import argparse
import asyncio
import statistics
from pathlib import Path

import grpc
import numpy as np
from scipy.spatial import KDTree

import arctour
from arctour.v1 import jobs_pb2, solver_pb2

SERVER = Path(__file__).resolve().parents[2] / "build/bin/arctour-server"
SERVICE = "/arctour.v1.JobService/"
WATCHERS = 200
# A connection each, with a window so small that one tour stalls a watcher who does not read.
OWN = [("grpc.use_local_subchannel_pool", 1)]
NARROW = [("grpc.http2.bdp_probe", 0), ("grpc.http2.lookahead_bytes", 1024)]


def request_of(nodes: int, iterations: int) -> bytes:
    """Points in a square, linked both ways to their nearest: far too hard to be proven optimal."""
    degree, random = 10, np.random.default_rng(1)
    places = random.uniform(0, 100_000, (nodes, 2))
    distances, nearest = KDTree(places).query(places, list(range(2, degree + 2)))
    tails, heads = np.repeat(np.arange(nodes), degree), np.ravel(nearest)
    costs = np.tile(np.ravel(distances), 2) * random.uniform(1, 1.1, 2 * len(tails))
    problem = solver_pb2.Problem(
        node_count=nodes,
        tails=[*tails.tolist(), *heads.tolist()],
        heads=[*heads.tolist(), *tails.tolist()],
        costs=costs.round().tolist(),
    )
    options = solver_pb2.Options(iteration_limit=iterations)
    return jobs_pb2.SubmitJobRequest(problem=problem, options=options).SerializeToString()


async def call(channel: grpc.aio.Channel, name: str, request: bytes) -> bytes:
    method: grpc.aio.UnaryUnaryMultiCallable[bytes, bytes] = channel.unary_unary(SERVICE + name)
    return await method(request)


def watch(channel: grpc.aio.Channel, job_id: str) -> "grpc.aio.UnaryStreamCall[bytes, bytes]":
    method: grpc.aio.UnaryStreamMultiCallable[bytes, bytes]
    method = channel.unary_stream(SERVICE + "WatchJob")
    return method(jobs_pb2.WatchJobRequest(job_id=job_id).SerializeToString())


async def run(target: str, request: bytes, watchers: int) -> tuple[float, float, int]:
    """The job's seconds and cost, and the bytes that its watchers read."""
    channels = [
        grpc.aio.insecure_channel(target, OWN + NARROW * (i % 2)) for i in range(watchers + 1)
    ]
    await asyncio.gather(*(channel.channel_ready() for channel in channels))
    reply = await call(channels[0], "SubmitJob", request)
    job = jobs_pb2.SubmitJobResponse.FromString(reply).job

    async def read(channel: grpc.aio.Channel) -> int:
        return sum([len(news) async for news in watch(channel, job.id)])

    stalled = [watch(channel, job.id) for channel in channels[1::2]]
    sizes = await asyncio.gather(*map(read, channels[2::2]))
    while not job.HasField("end_time"):
        await asyncio.sleep(0.5)
        reply = await call(channels[0], "ListJobs", b"")
        job = jobs_pb2.ListJobsResponse.FromString(reply).jobs[0]
    for stream in stalled:
        stream.cancel()
    await asyncio.gather(*(channel.close() for channel in channels))
    return job.progress.elapsed.ToMicroseconds() / 1e6, job.progress.cost, sum(sizes)


async def compare(target: str, request: bytes, rounds: int) -> None:
    seconds: dict[int, list[float]] = {0: [], WATCHERS: []}
    for watchers in [*seconds] * rounds:
        took, cost, size = await run(target, request, watchers)
        seconds[watchers].append(took)
        print(f"{watchers:3} watchers: {took:.2f} s, cost {cost:.0f}, {size / 1e6:.0f} MB read")
    alone, watched = map(statistics.median, seconds.values())
    print(f"the search keeps {alone / watched:.0%} of its speed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=10_000)
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    request = request_of(arguments.nodes, arguments.iterations)
    with arctour.local_server("--workers=1", program=SERVER) as client:
        asyncio.run(compare(client.target, request, arguments.rounds))


if __name__ == "__main__":
    main()
