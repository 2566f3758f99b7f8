"""Runs a command, then prints its seconds and peak MiB as the last line of standard error.

Linux starts a child's peak at its parent's, so the parent has to be as small as this script.
"""

import os
import sys
import time

started = time.monotonic()
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
_, status, usage = os.wait4(child, 0)
print(time.monotonic() - started, usage.ru_maxrss / 1024, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))
