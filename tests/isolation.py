"""Running part of a test in another process, where a crash or a limit does no harm."""

import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run_python(code, **variables):
    """Run code in a new Python that can import the test modules; None removes a variable."""
    env = {name: value for name, value in {**os.environ, **variables}.items() if value is not None}
    command = [sys.executable, "-c", code]
    here = Path(__file__).parent
    return subprocess.run(command, cwd=here, env=env, capture_output=True, text=True, timeout=240)


def in_child(function, *args):
    """Return function(*args) from a forked child, or a string that says how the child ended."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(function(*args)))
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(60) else "the child hung"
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
