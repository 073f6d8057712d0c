from pathlib import Path

from bench.experiments.peers_report import Comparison, report
from bench.instance import Instance
from bench.journal import Key, Run


def comparison(name, ours):
    runs = {
        Key(name, "arctour", "", 1, 60): Run(trace=ours),
        Key(name, "lkh", "default", 1, 60): Run(trace=[(20, 100)]),
        Key(name, "lkh", "period100", 1, 60): Run(trace=[(1, 110), (40, 100)]),
        Key(name, "ortools", "", 1, 60): Run(),
    }
    return Comparison(Instance(Path(f"{name}.gr")), runs)


def test_lkh_has_its_better_setting_at_each_time_and_a_miss_is_shown(tmp_path):
    comparisons = [
        comparison("knn-1", [(0.1, 120), (10, 100)]),
        comparison("knn-2", [(2.5, 99)]),
        comparison("knn-3", [(0.1, 101)]),
    ]
    text = report(comparisons, [1, 60], tmp_path)
    assert "| knn-1 | 1 s | 120 | 110 | no tour | **no** |" in text
    assert "| knn-1 | 60 s | 100 | 100 | no tour | yes |" in text
    assert "| knn-2 | 1 | 100 | 20.0 s | 2.50 s | 8.00× |" in text
    assert "| knn-3 | 1 | 100 | 20.0 s | never | **missed** |" in text
    assert "| knn | 2 of 3 | 4.00× |" in text
    assert (tmp_path / "knn.png").read_bytes().startswith(b"\x89PNG")
