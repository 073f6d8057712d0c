"""Fixtures for every *_test.py. `./run test pytest` builds and installs what they need."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

ROOT = Path(__file__).parent

# Tests fork only to run a program. gRPC's fork handlers would start threads in the child, which
# crash it if its files are closed first. This must be set before gRPC is imported.
os.environ["GRPC_ENABLE_FORK_SUPPORT"] = "0"


@pytest.fixture(scope="session", autouse=True)
def session_state_folder(tmp_path_factory):
    """A server's default store is in the state folder, and no test may touch the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        patch.delenv("ARCTOUR_STORE", raising=False)
        yield


@pytest.fixture(autouse=True)
def state_folder(tmp_path_factory, monkeypatch):
    """Nor may a test's server run the jobs that another test left."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))


@pytest.fixture(scope="session")
def client():
    """A client of a real server, at `client.target`."""
    import arctour  # Here, so that other tests run without the package.

    with arctour.local_server("--workers=2") as client:
        yield client


@pytest.fixture(scope="session")
def doc_samples():
    """doc_samples("docs/x.md", "sh") lists the page's code blocks in that language."""

    def samples(page, language):
        text = (ROOT / page).read_text()
        found = re.findall(rf"^```{re.escape(language)}\n(.*?)^```$", text, re.M | re.S)
        assert found, f"{page} has no {language} block"
        return found

    return samples


@pytest.fixture(scope="session")
def hard_arcs():
    """Columns of a graph that soon has a tour, but is far too large to be solved to optimality."""
    count, degree = 3000, 12
    random = np.random.default_rng(1)
    places = random.uniform(0, 10_000, (count, 2))
    distances, nearest = KDTree(places).query(places, range(2, degree + 2))
    tails, heads = np.repeat(np.arange(count), degree), nearest.ravel()
    tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    costs = np.tile(distances.ravel(), 2) * random.uniform(1, 1.1, len(tails))
    return tails, heads, costs.round()
