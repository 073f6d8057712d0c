import sys

from bench.child import Child


def test_a_child_is_killed_when_told_and_its_lines_are_kept():
    script = "import time; print('ready\\nhalf', end='', flush=True); time.sleep(600)"
    child, lines = Child([sys.executable, "-c", script], None), []
    for _, line in child:
        lines.append(line)
        child.kill_in(0)
    assert lines == ["ready\n"]
    assert child.failure() == "killed at its wall limit"


def test_a_crash_is_told_with_its_last_words():
    child = Child([sys.executable, "-c", "raise SystemExit('out of memory')"], 600)
    assert list(child) == []
    assert child.failure() == "exit 1: out of memory"
