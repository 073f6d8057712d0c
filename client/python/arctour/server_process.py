"""An arctour-server that belongs to this Python process, and ends with it."""

import importlib.util
import json
import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
import weakref
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import IO

from arctour.errors import ArctourError

PROGRAM = "arctour-server"
# Waits for its input to end. A killed Python runs no cleanup, but its pipes are closed.
_GUARD = 'read -r line; kill -KILL "$1"; rm -rf "$2"'

# A forked child must not keep a guard's pipe open. The lock keeps a fork from seeing one that is
# not yet listed.
_fork_lock = threading.RLock()
_guard_pipes: set[IO[bytes]] = set()


def _close_inherited_pipes() -> None:
    while _guard_pipes:
        _guard_pipes.pop().close()
    _fork_lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_fork_lock.acquire,
        after_in_parent=_fork_lock.release,
        after_in_child=_close_inherited_pipes,
    )


class ServerProcess:
    """It listens on `port` of 127.0.0.1, until `stop`, or until it is collected or Python exits."""

    def __init__(
        self,
        flags: Iterable[str],
        networks: Mapping[str, str | PathLike[str]],
        program: str | PathLike[str] = PROGRAM,
        token: str | None = None,
    ) -> None:
        command = [_find(program), *flags]
        command += [f"--network={name}={os.fspath(file)}" for name, file in networks.items()]
        folder = Path(tempfile.mkdtemp(prefix="arctour-"))
        children: list[subprocess.Popen[bytes]] = []
        self._stop = weakref.finalize(self, _stop, os.getpid(), children, folder)
        try:
            if token is not None:
                (folder / "token").write_text(token)
                command.append(f"--token-file={folder / 'token'}")
            # While this socket is bound, the system gives its port to nobody but who asks for it.
            with socket.socket() as claim:
                claim.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                claim.bind(("127.0.0.1", 0))
                self.port: int = claim.getsockname()[1]
                self._server = _spawn(command, self.port, folder, children)
                self._wait_until_listening(folder / "log")
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        self._stop()

    def is_running(self) -> bool:
        return self._server.poll() is None

    def _wait_until_listening(self, log: Path) -> None:
        """Has no time limit, since preparing a large map takes minutes."""
        while self.is_running():
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.005)
        raise ArctourError(f"{PROGRAM} did not start: {_cause_in(log)}")


def _cause_in(log: Path) -> str:
    """The last line's error, or else all the text, as a bad flag leaves it."""
    text = log.read_text(errors="replace").strip()
    try:
        return str(json.loads(text.rpartition("\n")[2])["error"])
    except (KeyError, TypeError, ValueError):
        return text


def _find(program: str | PathLike[str]) -> str:
    """The wheel's own server comes before one on the PATH, which may be of another version."""
    packed = importlib.util.find_spec("arctour_programs") if program == PROGRAM else None
    if packed is not None and packed.origin is not None:
        program = Path(packed.origin).with_name(PROGRAM)
    if (found := shutil.which(program)) is None:
        raise ArctourError(
            f"{program} was not found: install arctour's manylinux wheel or its Debian package, or "
            "run `./run build` and put build/bin on the PATH"
        )
    return os.fspath(found)


def _spawn(
    command: list[str], port: int, folder: Path, children: "list[subprocess.Popen[bytes]]"
) -> "subprocess.Popen[bytes]":
    """Starts the server and then its guard, and adds each to `children`."""
    # Settings meant for another server must not reach this one. Flags override the rest.
    settings = {k: v for k, v in os.environ.items() if not k.startswith("ARCTOUR_")} | {
        "ARCTOUR_LISTEN": f"127.0.0.1:{port}",
        "ARCTOUR_HTTP_LISTEN": "127.0.0.1:0",
        "ARCTOUR_ADMIN_LISTEN": "127.0.0.1:0",
        "ARCTOUR_LOG_FORMAT": "json",
        "XDG_STATE_HOME": str(folder),
        # Where /proc is not mounted, the loader needs this to find the wheel's libraries.
        "LD_ORIGIN_PATH": os.path.dirname(os.path.abspath(command[0])),
    }

    def start(line: list[str], stdin: int) -> "subprocess.Popen[bytes]":
        # In a session of its own, it outlives the Ctrl-C that interrupts one solve.
        with (folder / "log").open("ab") as log:
            child = subprocess.Popen(
                line,
                bufsize=0,
                stdin=stdin,
                stdout=log,
                stderr=log,
                env=settings,
                start_new_session=True,
            )
        children.append(child)
        return child

    with _fork_lock:
        server = start(command, subprocess.DEVNULL)
        guard = start(
            ["/bin/sh", "-c", _GUARD, "sh", str(server.pid), str(folder)], subprocess.PIPE
        )
        assert guard.stdin is not None
        _guard_pipes.add(guard.stdin)
    return server


def _stop(owner: int, children: "list[subprocess.Popen[bytes]]", folder: Path) -> None:
    if os.getpid() != owner:
        for child in children:
            child.returncode = 0  # It is the parent's, and no concern of a forked process.
        return
    for child in reversed(children):
        child.kill()  # The server holds nothing that is worth a graceful stop.
        child.wait()
        if child.stdin is not None:
            _guard_pipes.discard(child.stdin)
            child.stdin.close()
    shutil.rmtree(folder, ignore_errors=True)
