import numpy as np
import pytest

from bench.experiments.rules import report
from bench.graph import NotATour
from bench.journal import Key, Run
from bench.ruled import read_ruled
from bench.solvers.ruled_peers import lkh_text

MATRIX = "DIMENSION: 4\nEDGE_WEIGHT_SECTION\n"


def read(path, text):
    path.write_text(text)
    return read_ruled(path)


def test_a_route_must_keep_the_order(tmp_path):
    sop = read(tmp_path / "a.sop", MATRIX + "4\n0 1 2 9\n-1 0 -1 3\n-1 4 0 5\n-1 -1 -1 0\nEOF")
    assert sop.route_cost(np.array([0, 2, 1, 3])) == 9
    with pytest.raises(NotATour, match="stop 2 comes before stop 3"):
        sop.route_cost(np.array([0, 1, 2, 3]))
    assert not sop.has_only_pairs
    assert read(tmp_path / "b.sop", lkh_text(sop)).order.tolist() == sop.order.tolist()


def test_a_route_waits_and_must_not_be_late_even_on_its_way_back(tmp_path):
    windows = "TIME_WINDOW_SECTION\n1 0 8\n2 5 9\n3 0 6\n4 0 9\n"
    tsptw = read(tmp_path / "a.tsptw", MATRIX + "1 " * 16 + windows)
    assert tsptw.route_cost(np.array([0, 1, 2, 3])) == 4
    with pytest.raises(NotATour, match="late at stop 3"):
        tsptw.route_cost(np.array([0, 1, 3, 2]))
    tsptw.windows[0, 1] = 7
    with pytest.raises(NotATour, match="late at stop 1"):
        tsptw.route_cost(np.array([0, 1, 2, 3]))


def test_the_speed_up_leaves_out_where_lkh_is_quick_and_counts_where_arctour_loses():
    traces = {
        "a": ([(1, 9), (4, 7), (6, 1)], [(0.5, 7)]),
        "b": ([(2, 7)], [(0.05, 8), (1, 6)]),
        "quick": ([(0.05, 7)], [(3, 7)]),
        "lost": ([(1, 7)], [(0.01, 8)]),
    }
    runs = {
        Key(name, solver): Run(trace)
        for name, pair in traces.items()
        for solver, trace in zip(("lkh", "arctour"), pair, strict=True)
    }
    text = report(list(traces), runs, 5)
    assert "on 3 instances. arctour never reaches that cost on 1 of them" in text
    assert "4.00 times sooner" in text
    assert "within 0.1 s on 2 of 4" in text
