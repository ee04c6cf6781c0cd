"""Running part of a test in another process, where a crash or a limit does no harm."""

import faulthandler
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run_python(code, **variables):
    """Run code in a new Python that can import the test modules; None removes a variable."""
    env = {name: value for name, value in {**os.environ, **variables}.items() if value is not None}
    timeout = "import faulthandler; faulthandler.dump_traceback_later(230, exit=True)\n"
    command = [sys.executable, "-c", timeout + code]
    here = Path(__file__).parent
    return subprocess.run(command, cwd=here, env=env, capture_output=True, text=True, timeout=240)


def in_child(function, *args, seconds=60):
    """Return function(*args) from a forked child, or a string that says how the child ended."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run():
        faulthandler.register(signal.SIGUSR1, sys.__stderr__)
        if interfaces := sys.modules.get("sage.interfaces.quit"):
            interfaces.invalidate_all()  # those programs belong to the parent
        sender.send(function(*args))

    child = context.Process(target=run)
    child.start()
    sender.close()
    try:
        if receiver.poll(seconds):
            return receiver.recv()
        os.kill(child.pid, signal.SIGUSR1)
        child.join(1)
        return "the child hung, and has printed its stack"
    except EOFError:
        child.join()
        return f"the child ended with status {child.exitcode}"
    finally:
        child.kill()
        child.join()


def process_status(key):
    """A number from /proc/self/status, in bytes if it is a size."""
    for line in Path("/proc/self/status").read_text().splitlines():
        name, _, value = line.partition(":")
        if name == key:
            return int(value.split()[0]) * (1024 if value.endswith("kB") else 1)
    raise KeyError(key)


def threads_fall_to(count):
    """The system still counts a thread for a moment after it has been joined."""
    for _ in range(500):
        if process_status("Threads") <= count:
            return True
        time.sleep(0.01)
    return False
