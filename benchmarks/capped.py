"""Run a command under a time cap, and print its output, time and peak memory as JSON.

    python -S capped.py SECONDS COMMAND...

It is a small process of its own because a child's peak memory starts from its parent's.
"""

import json
import os
import resource
import signal
import subprocess
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    child = subprocess.Popen(
        sys.argv[2:],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )
    try:
        output = child.communicate(timeout=float(sys.argv[1]))[0]
        status = "failed" if child.returncode else "ok"
    except subprocess.TimeoutExpired:
        output, status = "", "over the cap"
    finally:
        if child.poll() is None:
            os.killpg(child.pid, signal.SIGKILL)
            child.wait()
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"status": status, "output": output, "seconds": seconds, "peak_bytes": peak}))
