"""Two servers behind HAProxy are restarted in turn while the C++ client keeps calling."""

import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import pytest

DRIVER = shutil.which("load-driver") or Path(__file__).parents[1] / "build/bin/load-driver"
HAPROXY = shutil.which("haproxy", path=os.environ["PATH"] + ":/usr/sbin")

CONFIG = """
global
    maxconn 200
defaults
    mode http
    timeout connect 10s
    timeout client 60s
    timeout server 60s
listen arctour
    bind fd@{socket} proto h2
    balance leastconn
    option httpchk GET /readyz
    default-server inter 100ms fall 1 rise 1
    server a {a[grpc]} proto h2 check check-proto h1 port {a_admin}
    server b {b[grpc]} proto h2 check check-proto h1 port {b_admin}
"""
# Jobs take a second, so the grace period ends some of them.
FLAGS = ("--workers=2", "--drain-delay=0.3", "--grace-period=0.1", "--retry-pushback=0.05")


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL], ids=["drained", "killed"])
def test_every_call_ends_with_a_sound_tour(serve, wait_for, tmp_path, stop):
    servers = [serve(*FLAGS), serve(*FLAGS)]
    a, b = (server.facts for server in servers)
    a_admin, b_admin = (facts["admin"].rpartition(":")[2] for facts in (a, b))
    with socket.create_server(("127.0.0.1", 0)) as front:
        config = tmp_path / "haproxy.cfg"
        config.write_text(
            CONFIG.format(socket=front.fileno(), a=a, b=b, a_admin=a_admin, b_admin=b_admin)
        )
        proxy = subprocess.Popen([HAPROXY, "-db", "-f", config], pass_fds=[front.fileno()])
        port = str(front.getsockname()[1])
    driver = subprocess.Popen(
        [DRIVER, "steady", port, "6"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )
    try:
        for turn in (0, 1, 0, 1):
            old = servers[turn]
            wait_for(lambda old=old: old.metric("arctour_workers_busy") > 0)
            old.process.send_signal(stop)
            assert old.process.wait() == (0 if stop == signal.SIGTERM else -stop)
            ports = f"--listen={old.facts['grpc']}", f"--admin-listen={old.facts['admin']}"
            servers[turn] = serve(*FLAGS, *ports)
            servers[turn].await_line("job started")
        report = driver.communicate(timeout=120)[0]
    finally:
        for process in (driver, proxy):
            process.kill()
            process.wait()
    print(report)
    seen = {name: int(count) for name, count in map(str.split, report.splitlines())}
    assert seen["sound"] == seen["calls"] >= 6
    assert seen["retries"] > 0
    assert "cut_short" not in seen
