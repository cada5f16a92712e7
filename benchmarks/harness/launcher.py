"""launcher.py FIGURES SECONDS COMMAND…: run it, and write its time, peak memory and exit status.

Linux counts a parent's memory towards its child's peak. So commands start from this small process,
not from pytest.
"""

import os
import signal
import sys
import time

figures, limit, *command = sys.argv[1:]
stopped = False


def stop(*_):
    global stopped
    stopped = True
    os.kill(child, signal.SIGKILL)


signal.signal(signal.SIGALRM, stop)
start = time.perf_counter()
child = os.posix_spawnp(command[0], command, os.environ)
signal.setitimer(signal.ITIMER_REAL, float(limit))
_, status, usage = os.wait4(child, 0)
seconds = time.perf_counter() - start
signal.setitimer(signal.ITIMER_REAL, 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
with open(figures, "w") as stream:
    print(seconds, peak, "timeout" if stopped else os.waitstatus_to_exitcode(status), file=stream)
