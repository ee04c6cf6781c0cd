"""Starts Sage, and says what the figures are taken on."""

import platform
import re
from pathlib import Path

try:
    import sage.all
except ImportError:
    import sage.all__sagemath_modules  # noqa: F401
import peers
from programs import build
from sage.version import version

import sage_rpm


def cpu():
    try:
        text = Path("/proc/cpuinfo").read_text()
    except OSError:
        return platform.processor()
    facts = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", text, re.MULTILINE))
    if len(facts) < 3:
        return platform.machine()
    return f"{facts['model name']} (family {facts['cpu family']}, model {facts['model']})"


def can_run(kernel):
    return kernel is None or kernel in sage_rpm.build_info()["kernels"]


def describe(options):
    info = sage_rpm.build_info()
    print(f"CPU       {cpu()}")
    print(f"Sage      {version}")
    print(f"sage_rpm  {info['version']}, kernel {info['kernel']} of {', '.join(info['kernels'])}")
    print(f"          FLINT {info['flint']}; {info['blas']}", flush=True)
    if not options.no_peers:
        build("peers", options.output)
        print(f"peers     {peers.libraries(options.output)}", flush=True)
