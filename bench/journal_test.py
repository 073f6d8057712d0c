import math

from bench.journal import Journal, Key, Run


def test_a_trace_gives_the_cost_at_a_time_and_the_time_to_a_cost():
    run = Run(trace=[(0.5, 30), (2.0, 20)], lower_bound=15)
    assert [run.cost_at(seconds) for seconds in (0.1, 1, 2)] == [math.inf, 30, 20]
    assert [run.time_to(cost) for cost in (30, 25, 19)] == [0.5, 2.0, math.inf]
    assert run.gap == 0.25


def test_a_journal_cut_off_in_mid_line_keeps_its_whole_runs_and_the_latest_of_each(tmp_path):
    path, key = tmp_path / "runs.jsonl", Key("a", "lkh", "default", 2, 60)
    Journal(path).add(key, Run(trace=[(1.0, 9)]))
    path.write_text(path.read_text() + '{"key": {"inst')
    journal = Journal(path)
    assert journal.runs == {key: Run(trace=[(1.0, 9)])}
    journal.add(key, Run(trace=[(1.0, 8)]))
    assert Journal(path).runs == {key: Run(trace=[(1.0, 8)])}
