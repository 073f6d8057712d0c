"""Today's programs against what each release offered and stored."""

import gzip
import itertools
import json
import re
import subprocess

import pytest

from compatibility.offers import offers
from compatibility.programs import ROOT, run_with_client, serve

PROGRAMS = ROOT / "build/bin"
ENDED = "JOB_STATE_DONE", "JOB_STATE_CANCELLED", "JOB_STATE_FAILED"


@pytest.fixture(params=sorted(ROOT.glob("compatibility/releases/*")), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture(params=["sqlite", "postgresql"])
def stored(request, release, tmp_path):
    """Today's server on a copy of the release's store, and the jobs that the release put in it."""

    def unpack(name):
        return gzip.decompress((release / f"{name}.gz").read_bytes())

    if request.param == "sqlite":
        (tmp_path / "jobs.db").write_bytes(unpack("sqlite.db"))
        url = f"sqlite:{tmp_path}/jobs.db"
    else:
        cluster, name = request.getfixturevalue("cluster"), f"release_{release.name}"
        cluster.sql("postgres", f"CREATE DATABASE {name}")
        # Without the commands that only psql knows.
        cluster.sql(name, re.sub(r"(?m)^\\.*", "", unpack("postgresql.sql").decode()))
        # The crashed server's lease has run out, even where the clock is behind the release's.
        cluster.sql(name, "UPDATE arctour_jobs SET lease_expire_time = 0 WHERE state = 'running'")
        url = cluster.url(name)
    flags = ["--workers=3"]
    if (release / "town.network.gz").exists():
        (tmp_path / "town.network").write_bytes(unpack("town.network"))
        flags.append(f"--network=town={tmp_path}/town.network")
    with serve(PROGRAMS, url, *flags) as server:
        yield server, json.loads(unpack(f"{request.param}.json"))


def as_released(now, then):
    """`now` without the keys that have been added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: as_released(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_released, now, then))
    return now


def cost_of(problem, tour):
    costs = dict(zip(zip(problem["tails"], problem["heads"]), problem["costs"]))  # noqa: B905
    assert sorted(tour) == list(range(problem["nodeCount"]))
    return sum(map(costs.get, itertools.pairwise(tour if problem.get("open") else tour + tour[:1])))


def test_its_stores_open_whole_and_their_unfinished_jobs_finish(stored):
    server, jobs = stored
    states = {job["answer"]["job"]["state"] for job in jobs.values()}
    assert states == {*ENDED, "JOB_STATE_QUEUED", "JOB_STATE_RUNNING"}
    listed = server.json("GET", "/v1/jobs")["jobs"]
    assert [job["id"] for job in listed] == [job["id"] for job in reversed(jobs.values())]
    for name, job in jobs.items():
        then, now = job["answer"], server.finished(job["id"])
        assert server.json("POST", "/v1/jobs", job["request"])["job"]["id"] == job["id"], name
        if then["job"]["state"] in ENDED:
            assert as_released(now, then) == then, name
            continue
        kept = {key: then["job"][key] for key in ("createTime", "options", "arcCount")}
        kept = {"job": kept | {"state": "JOB_STATE_DONE"}, "outline": then["outline"]}
        assert as_released(now, kept) == kept, name
        result = now["solution"]
        if "places" in job["request"]["problem"]:  # The release solved the same request too.
            solved = jobs[name.replace("queued", "done")]["answer"]["solution"]
            assert result["cost"] == pytest.approx(solved["cost"]), name
            assert (result["skipped"], "trip" in result) == (solved["skipped"], "trip" in solved)
            continue
        assert result["cost"] == cost_of(job["request"]["problem"], result["tour"]), name
        assert result["cost"] <= then.get("solution", result)["cost"], name
        if then["history"]:
            assert as_released(now["history"][0], then["history"][0]) == then["history"][0], name


def test_all_that_it_offered_is_still_offered(release):
    offered = set((release / "offers.txt").read_text().splitlines())
    assert sorted(offered - offers(PROGRAMS, ROOT / "client/python")) == []


def test_a_program_that_uses_its_headers_compiles(release):
    command = ["g++", "-std=c++20", "-fsyntax-only", f"-I{ROOT}", release / "program.cc"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_its_python_client_works_with_todays_server(release, tmp_path):
    (wheel,) = release.glob("*.whl")
    with serve(PROGRAMS, f"sqlite:{tmp_path}/jobs.db") as server:
        seen = json.loads(run_with_client(wheel, "use_client.py", server.addresses["grpc"]))
    assert seen == {
        "package": f"{wheel}/arctour/__init__.py",
        "tour": ["a", "b", "c"],
        "through stops": 4,
        "awaited": 7,
        "watched": 7,
        "cancelled": "done",
        "listed": True,
        "deleted": True,
    }
