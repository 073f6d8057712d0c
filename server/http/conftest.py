"""Plain HTTP requests to a real server."""

import http.client
import json
import random

import pytest


class Web:
    def __init__(self, server, tls=None):
        self.server, self.tls = server, tls
        self.address = server.facts["http"]

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection(self.address, timeout=120, context=self.tls)
        return http.client.HTTPConnection(self.address, timeout=120)

    def open(self, method, path, body=None, **headers):
        """The connection closes with the response."""
        connection = self.connect()
        body = json.dumps(body) if isinstance(body, dict) else body
        names = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, path, body, {"Connection": "close"} | names)
        return connection.getresponse()

    def call(self, *request, **headers):
        with self.open(*request, **headers) as response:
            return response.status, json.load(response)

    def events(self, response):
        return (json.loads(line[6:]) for line in response if line.startswith(b"data: "))

    def upload(self, path="/v1/upload", **fields):
        """A field is text, or a file's name and bytes."""
        body = b""
        for name, value in fields.items():
            file, data = value if isinstance(value, tuple) else ("", value.encode())
            named = f'name="{name.replace("_", "-")}"' + (file and f'; filename="{file}"')
            body += f"--edge\r\nContent-Disposition: form-data; {named}\r\n\r\n".encode()
            body += data + b"\r\n"
        form = "multipart/form-data; boundary=edge"
        return self.call("POST", path, body + b"--edge--\r\n", Content_Type=form)


@pytest.fixture
def web(serve):
    """web(*flags) starts a server."""
    return lambda *flags, tls=None: Web(serve(*flags), tls)


@pytest.fixture
def triangle():
    return {"problem": {"nodeCount": 3, "tails": [0, 1, 2], "heads": [1, 2, 0], "costs": [1, 2, 4]}}


@pytest.fixture(scope="session")
def endless():
    """A ring with random two-way links, which takes all its time."""
    rng, count = random.Random(1), 20_000
    ring = [(node, (node + 1) % count) for node in range(count)]
    pairs = [(node, rng.randrange(count)) for node in range(count) for _ in range(3)]
    tails, heads = zip(*ring, *pairs, *map(reversed, pairs), strict=True)
    problem = {"nodeCount": count, "tails": tails, "heads": heads, "initialTour": [*range(count)]}
    problem["costs"] = [rng.randint(1, 1000) for _ in tails]
    return {"problem": problem, "options": {"timeLimit": "600s"}}
