"""peak_memory.py SECONDS COMMAND... runs a command, then prints its peak resident bytes.

Linux starts a process's peak at the size of its parent, so the parent must be as small as this one
(about 10 MB), not the benchmark with its graphs.
"""

import resource
import subprocess
import sys

if __name__ == "__main__":
    exit_code = subprocess.run(sys.argv[2:], timeout=float(sys.argv[1])).returncode
    print(1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
    sys.exit(exit_code)
