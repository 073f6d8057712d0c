"""Real arctour-server processes, and the API's messages straight from the proto."""

import json
import os
import random
import shutil
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path
from types import SimpleNamespace

import grpc
import pytest
from google.protobuf import descriptor_pb2, message_factory

from server.tests.grid_map import write_grid

ROOT = Path(__file__).parents[1]
SERVER = shutil.which("arctour-server") or ROOT / "build/bin/arctour-server"


def wait_for(condition):
    """Returns the condition's first true value."""
    give_up = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.02)
    return value


class Server:
    def __init__(self, log, flags, within, environment):
        self.log_file = log
        anywhere = {f"ARCTOUR_{port}LISTEN": "127.0.0.1:0" for port in ("", "HTTP_", "ADMIN_")}
        with log.open("w") as file:
            self.process = subprocess.Popen(
                [*within, SERVER, *map(str, flags)],
                env=os.environ | anywhere | environment,
                stdout=file,
                stderr=file,
            )

    def await_start(self):
        self.facts = self.await_line("listening")
        self.target = self.facts["grpc"]
        return self

    def lines(self, message):
        whole = self.log_file.read_text().split("\n")[:-1]
        return [line for line in map(json.loads, whole) if line["message"] == message]

    def await_line(self, message):
        wait_for(lambda: self.process.poll() is not None or self.lines(message))
        assert self.lines(message), self.log_file.read_text()
        return self.lines(message)[-1]

    def get(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(f"http://{self.facts['admin']}{path}") as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, ""

    def metric(self, name):
        lines = self.get("/metrics")[1].splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(name + " "))

    def channel(self, *options):
        return grpc.insecure_channel(self.target, [("grpc.use_local_subchannel_pool", 1), *options])


@pytest.fixture
def launch(tmp_path):
    """launch(*flags, **environment) runs the server, and launch(...).await_start() waits for it.

    `within` is a command that runs the rest of its line.
    """
    servers = []

    def launch(*flags, within=(), **environment):
        servers.append(Server(tmp_path / f"server-{len(servers)}.log", flags, within, environment))
        return servers[-1]

    yield launch
    for server in servers:
        server.process.kill()
        server.process.wait()


@pytest.fixture
def serve(launch):
    return lambda *flags, **environment: launch(*flags, **environment).await_start()


@pytest.fixture
def town(tmp_path):
    """A small map."""
    return write_grid(tmp_path / "town.osm")


@pytest.fixture(name="wait_for")
def wait_for_fixture():
    return wait_for


@pytest.fixture(scope="session")
def types(tmp_path_factory):
    """The messages by their full names, kept apart from those that the Python client registers."""
    file = tmp_path_factory.mktemp("api") / "descriptors"
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "-Iproto", "--include_imports"]
    protos = "arctour/v1/jobs.proto", "arctour/v1/networks.proto"
    subprocess.run([*protoc, f"-o{file}", *protos], cwd=ROOT, check=True)
    files = descriptor_pb2.FileDescriptorSet.FromString(file.read_bytes()).file
    return message_factory.GetMessages(files)


@pytest.fixture(scope="session")
def api(types):
    """SolverService's methods, and requests for them."""

    def method(kind, name):
        return lambda channel: getattr(channel, kind)(
            f"/arctour.v1.SolverService/{name}",
            lambda request: request.SerializeToString(),
            types[f"arctour.v1.{name}Response"].FromString,
        )

    def request(nodes=3, links=0, seconds=600):
        """A ring with random two-way links. With thousands of nodes, it takes all its time."""
        rng = random.Random(1)
        arcs = [(node, (node + 1) % nodes) for node in range(nodes)]
        pairs = [(node, rng.randrange(nodes)) for node in range(nodes) for _ in range(links)]
        tails, heads = zip(*arcs, *pairs, *map(reversed, pairs), strict=True)
        problem = {"node_count": nodes, "tails": tails, "heads": heads}
        problem |= {"costs": [rng.randint(1, 1000) for _ in tails], "initial_tour": range(nodes)}
        options = {"time_limit": {"seconds": seconds}}
        return types["arctour.v1.SolveRequest"](problem=problem, options=options)

    def stop_reason(solution):
        names = solution.DESCRIPTOR.fields_by_name["stop_reason"].enum_type.values_by_number
        return names[solution.stop_reason].name

    return SimpleNamespace(
        solve=method("unary_unary", "Solve"),
        stream=method("unary_stream", "Stream"),
        request=request,
        endless=lambda: request(nodes=20_000, links=3),
        stop_reason=stop_reason,
    )
