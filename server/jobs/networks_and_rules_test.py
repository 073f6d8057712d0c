"""Stored jobs on networks and with rules: who takes them, and what outlasts a server."""

import itertools
import math
import random

import grpc
import pytest

from server.tests.grid_map import places, write_grid

QUEUED = 1


def kill(jobs):
    jobs.server.process.kill()
    jobs.server.process.wait()


@pytest.fixture
def cancel_once_resumed(wait_for):
    """Gives the job's result, once its second attempt has saved a tour of its own."""
    saved = "SELECT count(*) FROM arctour_jobs WHERE attempts = 2 AND fruitless_attempts = 0"

    def cancel(jobs, store, job_id):
        wait_for(lambda: store.sql(saved) == [["1"]])
        jobs.call("CancelJob", job_id=job_id)
        return jobs.result(job_id)

    return cancel


@pytest.fixture
def request_of(types):
    def request_of(**problem):
        options = {"time_limit": {"seconds": 600}}
        return types["arctour.v1.SolveRequest"](problem=problem, options=options)

    return request_of


def test_only_a_replica_with_the_network_takes_its_job(replica, store, api, town, request_of):
    first, on_map = (
        replica(store.url, f"--network=town={town}"),
        request_of(network="town", places=places(6)),
    )
    direct = api.solve(first.channel)(on_map).solution
    busy = api.stream(first.channel)(api.endless())
    next(busy)
    job_id = first.submit(on_map)
    ruled = first.submit(request_of(places=places(3), rules=[{"node": 1, "after": [2]}]))
    # The first release takes a job by this test alone, and would ignore the network and the rules.
    assert store.sql("SELECT count(*) FROM arctour_jobs WHERE threads <= 1024") == [["0"]]
    assert store.sql("SELECT max(version) FROM arctour_migrations") == [["1"]]

    other = replica(store.url, f"--network=city={town}")
    assert other.result(ruled).tour == [0, 2, 1]
    assert other.result(other.submit(api.request())).tour
    waiting = other.get(job_id, include_outline=True)
    assert (waiting.job.state, waiting.job.attempts, waiting.outline.network) == (QUEUED, 0, "town")
    assert waiting.job.node_count == 6
    with pytest.raises(grpc.RpcError, match="it has city"):
        other.submit(on_map)
    busy.cancel()
    *news, last = other.watch(job_id)
    assert (last.result.cost, last.result.trip) == (direct.cost, direct.trip) and direct.trip.legs
    assert not any(each.improvement.HasField("trip") for each in news)


@pytest.mark.parametrize("highway", ["primary", "residential"])
def test_a_checkpoint_counts_only_on_the_same_map(
    replica, sqlite, tmp_path, request_of, wait_for, cancel_once_resumed, highway
):
    flag = f"--network=city={write_grid(tmp_path / 'city.osm', 30, 'primary')}"
    first = replica(sqlite.url, flag)
    job_id = first.submit(request_of(network="city", places=places(700, 30), u_turn_cost=30))
    wait_for(lambda: first.get(job_id).solution.tour)
    saved = first.get(job_id)
    kill(first)
    write_grid(tmp_path / "city.osm", 30, highway)
    second = replica(sqlite.url, flag)
    result = cancel_once_resumed(second, sqlite, job_id)
    done = second.get(job_id)
    assert result.lower_bound <= result.cost == pytest.approx(sum(result.leg_costs))
    assert len(result.trip.legs) == 700 and done.job.attempts == 2
    resumed = done.history[0] == saved.history[0] and result.cost <= saved.solution.cost
    assert resumed == (highway == "primary")


def test_a_schedule_with_skipped_stops_outlasts_a_crash(
    replica, store, request_of, wait_for, cancel_once_resumed
):
    rng = random.Random(1)
    points = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(200)]
    opens = [0, *(rng.uniform(0, 5000) for _ in points[1:])]
    rules = [
        {"node": node, "earliest": at, "latest": at + 300, "service": 10, "skip_cost": 400}
        for node, at in enumerate(opens)
        if node
    ]

    def assert_sound(solution):
        tour, now = list(solution.tour), 0
        assert solution.with_rules and solution.skipped
        assert sorted([*tour, *solution.skipped]) == list(range(200))
        legs = [math.dist(points[a], points[b]) for a, b in itertools.pairwise([*tour, 0])]
        assert solution.cost == pytest.approx(sum(legs) + 400 * len(solution.skipped))
        for i, node in enumerate(tour):
            assert solution.waits[i] == pytest.approx(max(opens[node] - now, 0), abs=0.01)
            assert solution.arrivals[i] == pytest.approx(now := max(now, opens[node]), abs=0.01)
            assert now <= opens[node] + 300.01
            now += legs[i] + (10 if node else 0)
        assert solution.finish == pytest.approx(now, abs=0.01)

    first = replica(store.url, "--lease-duration=1")
    job_id = first.submit(request_of(places=[{"x": x, "y": y} for x, y in points], rules=rules))
    wait_for(lambda: first.get(job_id).solution.tour)
    assert_sound(checkpoint := first.get(job_id).solution)
    kill(first)
    second = replica(store.url, "--lease-duration=1")
    assert_sound(result := cancel_once_resumed(second, store, job_id))
    assert result.cost <= checkpoint.cost and second.get(job_id).job.attempts == 2
    assert second.get(job_id).solution == result


def test_rules_that_cannot_hold_give_the_same_obstacle_from_the_store(
    replica, sqlite, api, request_of
):
    jobs = replica(sqlite.url)
    request = request_of(places=places(4), rules=[{"node": 2, "latest": 1}])
    stored, direct = jobs.result(jobs.submit(request)), api.solve(jobs.channel)(request).solution
    assert stored.with_rules and 2 in stored.obstacle.nodes and not stored.tour
    assert (stored.status, stored.obstacle) == (direct.status, direct.obstacle)
