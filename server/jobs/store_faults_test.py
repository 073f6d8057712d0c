"""Stores as they are run and as they fail: full, hung, down, pooled, or used by newer servers."""

import os
import shutil
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import grpc
import pytest

from server.tests.postgresql import Cluster

QUEUED, RUNNING, DONE = 1, 2, 3
MB = 1 << 20


def code_of(function, *arguments):
    with pytest.raises(grpc.RpcError) as error:
        function(*arguments)
    return error.value.code()


def blob(store, data):
    return f"x'{data.hex()}'" if store.url.startswith("sqlite") else f"'\\x{data.hex()}'"


@pytest.fixture
def bulky(api):
    """A request of about 1 MB that is solved at once."""
    request = api.request(nodes=100)
    request.problem.labels.extend(f"{node:10000}" for node in range(100))
    return request


class SmallDisk:
    """A file system of 16 MB, which only the programs that are started `within` it see."""

    def __init__(self, folder, holder):
        self.url = f"sqlite:{folder}/jobs.db"
        self.within = ["nsenter", f"--target={holder.pid}", "--user", "--mount"]
        self.within.append("--preserve-credentials")
        self.path = Path(f"/proc/{holder.pid}/root{folder}")

    def fill(self):
        with suppress(OSError), (self.path / "filler").open("ab", buffering=0) as filler:
            while True:
                filler.write(bytes(4096))
        assert shutil.disk_usage(self.path).free == 0

    def store_size(self):
        return (self.path / "jobs.db").stat().st_size


@pytest.fixture
def disk(tmp_path):
    (folder := tmp_path / "disk").mkdir()
    script = f"mount -t tmpfs -o size=16m disk {folder} && echo mounted && exec cat"
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system allows no private mount")
        yield SmallDisk(folder, holder)


def submit_until_full(jobs, request):
    ids = []
    with pytest.raises(grpc.RpcError, match="disk is full") as error:
        while True:
            ids.append(jobs.submit(request))
            jobs.result(ids[-1])
    assert error.value.code() == grpc.StatusCode.UNAVAILABLE and len(ids) > 8
    return ids


def test_deleting_works_on_a_full_disk_and_gives_the_space_back(replica, disk, bulky, wait_for):
    jobs = replica(disk.url, within=disk.within)
    kept, *others = submit_until_full(jobs, bulky)
    for job_id in others:
        disk.fill()
        jobs.call("DeleteJob", job_id=job_id)
    wait_for(lambda: disk.store_size() < 2 * MB)
    assert jobs.get(kept, include_outline=True).outline.labels == bulky.problem.labels
    wait_for(lambda: jobs.server.metric("arctour_store_errors_total") > 0)
    (disk.path / "filler").unlink()
    assert jobs.result(jobs.submit(bulky)).tour


def test_a_server_that_starts_on_a_full_disk_expires_old_jobs(replica, disk, bulky, wait_for):
    jobs = replica(disk.url, within=disk.within)
    submit_until_full(jobs, bulky)
    jobs.server.process.terminate()
    jobs.server.process.wait()
    disk.fill()
    jobs = replica(disk.url, "--retention=0", within=disk.within)
    wait_for(lambda: disk.store_size() < MB)
    assert jobs.submit(bulky)


def test_a_file_that_was_made_without_incremental_vacuum_shrinks_too(
    replica, sqlite, bulky, wait_for
):
    sqlite.path.parent.mkdir()
    sqlite.sql("CREATE TABLE older (id)")
    jobs = replica(sqlite.url)
    for job_id in [jobs.submit(bulky) for _ in range(5)]:
        jobs.call("DeleteJob", job_id=job_id)
    wait_for(lambda: sqlite.path.stat().st_size < MB)


def test_jobs_run_while_old_ones_cannot_be_deleted(replica, sqlite, api, wait_for):
    jobs = replica(sqlite.url, "--retention=0")
    wait_for(lambda: jobs.server.metric("arctour_store_up"))
    sqlite.sql(
        "CREATE TRIGGER no BEFORE DELETE ON arctour_jobs BEGIN SELECT raise(FAIL, 'no'); END"
    )
    jobs.submit(api.request())
    jobs.server.await_line("cannot delete old jobs")
    assert jobs.result(jobs.submit(api.request())).tour


def test_a_hung_postgresql_holds_up_neither_calls_nor_sigterm(replica, postgresql, api, wait_for):
    jobs, leaving = replica(postgresql.url), replica(postgresql.url)
    done = jobs.submit(api.request())
    jobs.result(done)
    for each in jobs, leaving:
        each.submit(api.endless())
    wait_for(lambda: len(jobs.call("ListJobs", state=RUNNING).jobs) == 2)
    with postgresql.cluster.frozen(), ThreadPoolExecutor(20) as callers:
        leaving.server.process.terminate()
        calls = [(jobs.get, done), (jobs.submit, api.request())] * 10
        assert set(callers.map(lambda call: code_of(*call), calls)) == {grpc.StatusCode.UNAVAILABLE}
        assert leaving.server.process.wait(120) == 0
        wait_for(lambda: jobs.server.metric("arctour_store_up") == 0)
    wait_for(lambda: jobs.server.metric("arctour_store_up") == 1)
    assert jobs.get(done).job.state == DONE


@pytest.fixture
def brief(api):
    """A request that takes all of its three seconds."""
    return api.request(nodes=20_000, links=3, seconds=3)


def test_a_result_outlasts_an_outage_longer_than_the_lease(replica, postgresql, brief):
    flags = "--lease-duration=1", "--checkpoint-interval=600"
    jobs = replica(postgresql.url, *flags, "--workers=2", "--max-attempts=1")
    other = replica(postgresql.url, *flags)
    brief.options.threads = 2  # So that only the first can run it.
    job_id = jobs.submit(brief)
    jobs.server.await_line("job started")
    postgresql.cluster.crash()
    try:
        jobs.server.await_line("cannot save a job")
        found = jobs.server.await_line("job ended")
        time.sleep(1)
    finally:
        postgresql.cluster.start()
    result = other.server.await_line("the job store is back") and other.result(job_id)
    assert (result.cost, result.iterations) == (found["cost"], found["iterations"])


@pytest.mark.parametrize("their_cost", [1e12, 1])
def test_a_result_ends_a_job_that_was_taken_over_unless_that_has_a_cheaper_tour(
    replica, store, brief, types, their_cost, wait_for
):
    # The table is out of reach until the search has ended and another lease is in it.
    jobs = replica(store.url, "--lease-duration=600")
    job_id = jobs.submit(brief)
    jobs.server.await_line("job started")
    store.sql("ALTER TABLE arctour_jobs RENAME TO away")
    found = jobs.server.await_line("job ended")
    progress = blob(store, types["arctour.v1.Progress"](cost=their_cost).SerializeToString())
    store.sql(f"UPDATE away SET attempts = 2, progress = {progress}")
    store.sql("ALTER TABLE away RENAME TO arctour_jobs")
    wait_for(lambda: jobs.server.metric("arctour_memory_reserved_bytes") == 0)
    job = jobs.get(job_id).job
    expected = (DONE, found["cost"]) if their_cost > found["cost"] else (RUNNING, their_cost)
    assert (job.state, job.progress.cost) == expected


def test_a_role_needs_only_to_read_and_write_rows(replica, postgresql, api, wait_for):
    role = f"rows_{postgresql.name}"
    postgresql.sql(f"CREATE ROLE {role} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    jobs = replica(postgresql.cluster.url(postgresql.name, role))
    assert "permission denied" in jobs.server.await_line("submitted jobs are on hold")["error"]
    owner = replica(postgresql.url).server
    wait_for(lambda: owner.metric("arctour_store_up"))
    owner.process.kill()
    postgresql.sql(f"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO {role}")
    assert jobs.result(job_id := jobs.submit(api.request())).tour
    jobs.call("DeleteJob", job_id=job_id)


def test_a_standby_that_is_listed_first_is_passed_over(replica, api):
    with Cluster.running() as primary, Cluster.running(standby_of=primary) as standby:
        assert standby.sql("postgres", "SELECT pg_is_in_recovery()") == [["t"]]
        jobs = replica(f"{standby.url('postgres')},{primary.folder}")
        assert jobs.result(jobs.submit(api.request())).tour


def test_pgbouncers_other_clients_keep_their_settings(replica, postgresql, api, wait_for):
    cluster = postgresql.cluster
    config = Path(cluster.folder, "pgbouncer.ini")
    config.write_text(
        f"[databases]\n{postgresql.name} = host={cluster.folder} user=arctour\n"
        f"[pgbouncer]\nunix_socket_dir = {cluster.folder}\nlisten_port = 6432\nauth_type = any\n"
        "pool_mode = transaction\ndefault_pool_size = 1\n"
    )
    program = shutil.which("pgbouncer", path=os.environ["PATH"] + ":/usr/sbin")
    url = postgresql.url + "&port=6432"
    changed = "SELECT name FROM pg_settings WHERE source = 'session'"
    changed += " AND name NOT IN ('application_name', 'client_encoding')"  # PgBouncer's own doing.
    with ExitStack() as stack:
        pooler = stack.enter_context(subprocess.Popen([program, config], user=cluster.user))
        stack.callback(pooler.kill)  # Since 1.23, SIGTERM waits for the clients to leave.
        wait_for(Path(cluster.folder, ".s.PGSQL.6432").exists)
        jobs = replica(url)
        assert all(jobs.result(job).tour for job in [jobs.submit(api.request()) for _ in range(5)])
        assert cluster.run("psql", "-XAtq", "-c", changed, url) == ""


@pytest.mark.parametrize(
    ("table", "column", "addition"),
    [
        ("arctour_jobs", "options", b"\xf8\x3e\x01"),  # Field 1007.
        ("arctour_jobs", "options", b"\x40\x63"),  # Algorithm 99.
        ("arctour_problems", "outline", b"\xf8\x3e\x01"),
    ],
    ids=["option", "algorithm", "constraint"],
)
def test_a_job_from_a_newer_server_is_left_to_one(replica, store, api, table, column, addition):
    jobs = replica(store.url)
    busy, newer = jobs.submit(api.endless()), jobs.submit(api.request())
    key = "id" if table == "arctour_jobs" else "job_id"
    store.sql(f"UPDATE {table} SET {column} = {blob(store, addition)} WHERE {key} = '{newer}'")
    jobs.call("DeleteJob", job_id=busy)
    for _ in range(2):
        assert jobs.result(jobs.submit(api.request())).tour
    assert [line["job_id"] for line in jobs.server.lines("job is left to a newer server")] == [
        newer
    ]
    assert store.sql(
        f"SELECT state, fruitless_attempts FROM arctour_jobs WHERE id = '{newer}'"
    ) == [["queued", "0"]]


def test_the_metrics_show_the_shared_queue(replica, store, api, wait_for):
    jobs = replica(store.url)
    for request in api.endless(), api.request(), api.request():
        jobs.submit(request)
    metric = jobs.server.metric
    wait_for(lambda: metric("arctour_store_queued_jobs") == 2)
    assert metric("arctour_store_up") == metric("arctour_store_running_jobs") == 1
    assert metric("arctour_store_wait_seconds_count") == 1
    wait_for(lambda: 0 < metric("arctour_store_oldest_queued_seconds") < 3600)
