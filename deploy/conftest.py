import socket
from urllib.request import ProxyHandler, build_opener

import pytest

import arctour


@pytest.fixture(scope="session")
def free_address():
    def address():
        with socket.create_server(("127.0.0.1", 0)) as probe:
            return f"127.0.0.1:{probe.getsockname()[1]}"

    return address


@pytest.fixture(scope="session")
def http_get():
    return lambda url: build_opener(ProxyHandler({})).open(url, timeout=60).read().decode()


@pytest.fixture(scope="session")
def watched(free_address):
    """A client of a real server, and the address of that server's admin port."""
    admin = free_address()
    with arctour.local_server(f"--admin-listen={admin}") as client:
        client.solve([("a", "b", 1), ("b", "a", 1)])
        yield client, admin


@pytest.fixture
def admin_get(watched, http_get):
    return lambda path: http_get(f"http://{watched[1]}{path}")
