"""`arctour.solve`, mostly from a Python of its own."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import arctour

PREAMBLE = """
import arctour, os, sys, threading
from pathlib import Path

def cost_of_ring(cost):
    return arctour.solve([("a", "b", cost), ("b", "a", 1)]).cost

def servers():
    tasks = Path("/proc/self/task").glob("*/children")
    children = [pid for task in tasks for pid in task.read_text().split()]
    return [pid for pid in children if "arctour" in Path(f"/proc/{pid}/comm").read_text()]
"""


def python(script, folder):
    command = ["env", f"TMPDIR={folder}", sys.executable, "-uc", PREAMBLE + script]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def is_running(pid):
    try:
        return "(zombie)" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


def wait_until_gone(pid, folder):
    give_up = time.monotonic() + 60
    while is_running(pid) or list(folder.iterdir()):
        assert time.monotonic() < give_up
        time.sleep(0.02)


def test_it_answers_as_a_client_does(client, hard_arcs):
    ours, theirs = (solve(hard_arcs, iteration_limit=50) for solve in (arctour.solve, client.solve))
    assert (ours.tour, ours.cost, ours.stop_reason) == (theirs.tour, theirs.cost, "iteration_limit")
    assert ours.history[-1].cost == ours.cost
    assert arctour.solve(hard_arcs, time_limit=600, timeout=1.5).stop_reason == "deadline"
    with pytest.raises(arctour.InvalidRequestError, match=r"costs\[1\].*-3"):
        arctour.solve([("é", "b", 1), ("b", "é", -3)])


def test_large_messages_go_both_ways_from_several_threads():
    def ring(count):
        nodes = np.arange(count)
        return arctour.solve((nodes, np.roll(nodes, -1), np.ones(count)), iteration_limit=0).tour

    counts = [200_000, *range(2, 40)]
    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(ring, counts)) == [list(range(count)) for count in counts]


def test_threads_share_one_server_which_is_replaced_if_it_dies_and_ends_with_python(tmp_path):
    script = """
threads = [threading.Thread(target=cost_of_ring, args=[i]) for i in range(8)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
(first,) = servers()
os.kill(int(first), 9)
os.waitid(os.P_PID, int(first), os.WEXITED | os.WNOWAIT)
assert cost_of_ring(2) == 3
print(*servers())
"""
    with python(script, tmp_path) as process:
        (server,) = process.stdout.read().split()
    assert process.returncode == 0
    assert not is_running(server) and not list(tmp_path.iterdir())


def test_a_fork_during_a_solve_solves_too_and_leaves_the_parents_server_alone(tmp_path):
    script = """
import warnings
warnings.simplefilter("ignore", DeprecationWarning)
cost_of_ring(1)
before, busy, costs = servers(), True, set()
def keep_solving():
    while busy:
        costs.add(cost_of_ring(1))
thread = threading.Thread(target=keep_solving)
thread.start()
for i in range(4):
    if (child := os.fork()) == 0:
        sys.exit(cost_of_ring(i) != i + 1)
    print(os.waitpid(child, 0)[1])
busy = False
thread.join()
print(costs, cost_of_ring(5), servers() == before)
"""
    with python(script, tmp_path) as process:
        assert process.stdout.read() == "0\n0\n0\n0\n{2.0} 6.0 True\n"


def test_the_server_ends_when_python_is_killed_though_a_forked_child_lives_on(tmp_path):
    script = """
cost_of_ring(1)
if os.fork():
    print(*servers())
sys.stdin.read()
"""
    with python(script, tmp_path) as process:
        server = process.stdout.readline().strip()
        assert is_running(server)
        process.send_signal(signal.SIGKILL)
        wait_until_gone(server, tmp_path)
