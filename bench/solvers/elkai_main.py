"""elkai_main.py PARAMETER_FILE does what LKH's own program does, with elkai's copy of LKH.

That copy writes no file for a tour that comes of merging two runs, or of preprocessing alone, and
`_elkai.solve_problem` holds the interpreter's lock. So the C function behind it runs on a thread,
while this one writes out LKH's best tour whenever it changes.
"""

import ctypes
import os
import sys
import threading
import time
from pathlib import Path

from elkai import _elkai

# Trades how late a merged tour is dated against time taken from LKH.
SECONDS_BETWEEN_LOOKS = 0.02
# LKH recurses; this is more than a main thread has.
STACK_BYTES = 256 << 20


def main(parameters: Path) -> None:
    lkh = ctypes.CDLL(_elkai.__file__)
    lkh.gb_make_string.restype = ctypes.c_void_p
    # The problem comes from PROBLEM_FILE, as elkai cannot read an arc list from a string.
    texts = [ctypes.c_void_p(lkh.gb_make_string(text)) for text in (parameters.read_bytes(), b"")]
    arguments = [*texts, ctypes.byref(ctypes.c_int()), None]
    threading.stack_size(STACK_BYTES)
    search = threading.Thread(target=lkh.ElkaiSolveProblem, args=arguments, daemon=True)
    search.start()

    best_cost = ctypes.c_longlong.in_dll(lkh, "BestCost")
    best_tour = ctypes.POINTER(ctypes.c_int).in_dll(lkh, "BestTour")
    nodes = ctypes.c_int.in_dll(lkh, "DimensionSaved")
    written, running = 0, True
    while running:
        cost = best_cost.value  # LKH sets it before it copies the tour, hence the wait between.
        search.join(SECONDS_BETWEEN_LOOKS)
        running = search.is_alive()
        if best_tour and (cost != written or not running):
            written, path = cost, parameters.with_name(f"best{time.monotonic_ns()}.tour")
            tour = " ".join(map(str, best_tour[1 : nodes.value + 1]))
            path.write_text(f"TOUR_SECTION\n{tour}\n-1\n")
            os.write(sys.stdout.fileno(), f'Writing TOUR_FILE: "{path}" ... done\n'.encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
