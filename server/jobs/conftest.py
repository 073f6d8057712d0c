"""Both kinds of store, and JobService straight from the proto."""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

import pytest
from google.protobuf import descriptor_pb2, message_factory

ROOT = Path(__file__).parents[2]


class Cluster:
    """A private PostgreSQL, which listens only on a socket in its own folder."""

    def __init__(self, folder):
        self.folder = folder
        self.tools = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        self.tools = Path(self.tools or shutil.which("initdb")).parent
        self.user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
        if self.user:
            shutil.chown(folder, self.user)
        self.run("initdb", "--no-sync", "--auth=trust", "--username=arctour", "--locale=C", "data")

    def run(self, tool, *arguments):
        command = [self.tools / tool, *arguments]
        return subprocess.check_output(command, cwd=self.folder, user=self.user, text=True)

    def start(self):
        options = f"-c listen_addresses= -k {self.folder}"
        self.run("pg_ctl", "start", "--wait", "-t", "120", "-D", "data", "-l", "log", "-o", options)

    def crash(self):
        self.run("pg_ctl", "stop", "--wait", "--mode=immediate", "-D", "data")

    def url(self, database):
        return f"postgresql://arctour@/{database}?host={self.folder}"

    def sql(self, database, text):
        flags = ["-XAtq", "-v", "ON_ERROR_STOP=1"]
        output = self.run("psql", *flags, "-c", text, self.url(database))
        return [line.split("|") for line in output.splitlines()]


class Postgresql:
    def __init__(self, cluster):
        self.cluster, self.name = cluster, f"test_{uuid.uuid4().hex}"
        cluster.sql("postgres", f"CREATE DATABASE {self.name}")
        self.url = cluster.url(self.name)

    def sql(self, text):
        return self.cluster.sql(self.name, text)

    def audit(self):
        """Notes each change of a job in the table `audit`."""
        self.sql("""CREATE TABLE audit (id TEXT, before TEXT, after TEXT, progress TEXT);
            CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
              INSERT INTO audit VALUES (new.id, old.state, new.state, encode(new.progress, 'hex'));
              RETURN NULL; END $$;
            CREATE TRIGGER note AFTER UPDATE ON arctour_jobs
              FOR EACH ROW EXECUTE FUNCTION note()""")


class Sqlite:
    def __init__(self, path):
        self.path, self.url = path, f"sqlite:{path}"

    def sql(self, text):
        with closing(sqlite3.connect(self.path, timeout=60, isolation_level=None)) as database:
            return [[str(cell) for cell in row] for row in database.execute(text)]

    def audit(self):
        self.sql("CREATE TABLE audit (id TEXT, before TEXT, after TEXT, progress TEXT)")
        self.sql("""CREATE TRIGGER note AFTER UPDATE ON arctour_jobs BEGIN
            INSERT INTO audit VALUES (new.id, old.state, new.state, hex(new.progress)); END""")


@pytest.fixture(scope="session")
def cluster():
    with tempfile.TemporaryDirectory(prefix="arctour-pg-") as folder:
        cluster = Cluster(folder)
        cluster.start()
        yield cluster
        cluster.crash()


@pytest.fixture
def postgresql(cluster):
    return Postgresql(cluster)


@pytest.fixture
def sqlite(tmp_path):
    return Sqlite(tmp_path / "state/jobs.db")


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request):
    return request.getfixturevalue(request.param)


class Jobs:
    def __init__(self, types, server):
        self.types, self.server, self.channel = types, server, server.channel()

    def call(self, name, kind="unary_unary", **fields):
        method = getattr(self.channel, kind)(
            f"/arctour.v1.JobService/{name}",
            lambda request: request.SerializeToString(),
            self.types[f"arctour.v1.{name}Response"].FromString,
        )
        return method(self.types[f"arctour.v1.{name}Request"](**fields), timeout=120)

    def submit(self, request, **fields):
        same = self.types["arctour.v1.SolveRequest"].FromString(request.SerializeToString())
        return self.call("SubmitJob", problem=same.problem, options=same.options, **fields).job.id

    def get(self, job_id, **fields):
        return self.call("GetJob", job_id=job_id, **fields)

    def watch(self, job_id):
        return self.call("WatchJob", "unary_stream", job_id=job_id)

    def result(self, job_id):
        return list(self.watch(job_id))[-1].result


@pytest.fixture(scope="session")
def types(tmp_path_factory):
    file = tmp_path_factory.mktemp("jobs") / "descriptors"
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "-Iproto", "--include_imports"]
    subprocess.run([*protoc, f"-o{file}", "arctour/v1/jobs.proto"], cwd=ROOT, check=True)
    files = descriptor_pb2.FileDescriptorSet.FromString(file.read_bytes()).file
    return message_factory.GetMessages(files)


@pytest.fixture
def replica(serve, types):
    """replica(url, *flags) starts a server with that store, and returns its JobService."""

    def replica(url, *flags):
        quick = ["--workers=1", "--drain-delay=0", "--checkpoint-interval=0.1"]
        return Jobs(types, serve(f"--store={url}", *quick, *flags))

    return replica
