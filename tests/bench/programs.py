"""Builds the C++ programs of a directory beside this file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def build(name, output):
    """Returns the directory that holds them."""
    directory = output / name
    if not (directory / "build.ninja").exists():
        command = ["cmake", "-GNinja", "-S", Path(__file__).with_name(name), "-B", directory]
        command.append(f"-DCMAKE_CXX_COMPILER_LAUNCHER={shutil.which('ccache') or ''}")
        flags = " ".join(os.environ.get(name, "") for name in ("CPPFLAGS", "CXXFLAGS"))
        command.append(f"-DCMAKE_CXX_FLAGS={flags}")  # as in setup.py
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    plan = subprocess.run(["ninja", "-n"], cwd=directory, check=True, capture_output=True)
    if b"no work to do" not in plan.stdout:
        subprocess.run(["ninja"], cwd=directory, check=True, stdout=sys.stderr)
    return directory
