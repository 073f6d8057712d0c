"""The commands of the manylinux wheel. `./run wheel` puts this file beside the programs.

There it is the package arctour_programs, so that a command need not import gRPC and NumPy.
"""

import os
import signal
import sys
from typing import NoReturn


def arctour() -> NoReturn:
    _become("arctour")


def arctour_server() -> NoReturn:
    _become("arctour-server")


def _become(program: str) -> NoReturn:
    # Python ignores these signals, and the program would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    folder = os.path.dirname(os.path.abspath(__file__))
    # Where /proc is not mounted, the loader needs this to find the libraries beside a program.
    settings = os.environ | {"LD_ORIGIN_PATH": folder}
    os.execve(os.path.join(folder, program), [program, *sys.argv[1:]], settings)
