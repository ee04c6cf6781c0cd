"""Has CMake build the compiled part, for the Sage of the Python that runs this file."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

TOP = Path(__file__).resolve().parent
# Whether the package is to bring passagemath with it, instead of using a Sage that is there.
BRINGS_SAGE = os.environ.get("SAGE_RPM_PASSAGEMATH") == "1"
# CMake reads these only once, so a change to one starts a new build.
SETTINGS = "CXX", "CPPFLAGS", "CXXFLAGS", "LDFLAGS", "SAGE_RPM_BLAS", "CONDA_PREFIX"
NO_CMAKE = """sage_rpm cannot be built without CMake:
  apt:       apt-get install cmake ninja-build
  conda:     conda install -c conda-forge cmake ninja
  Homebrew:  brew install cmake ninja"""


def ask(command: list[str], env: dict[str, str] | None = None) -> str | None:
    """What a command prints, or None if it fails."""
    try:
        return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None


def unisolated_environment() -> dict[str, str]:
    """The environment without the two variables through which pip hides the installed packages."""
    env = dict(os.environ)
    if "pip-build-env-" in env.get("PYTHONPATH", ""):
        del env["PYTHONPATH"]
        env.pop("PYTHONNOUSERSITE", None)
    return env


def passagemath_requirements() -> list[str]:
    """The wheels of Sage that this package is tested with. They must not land on another Sage."""
    question = """
import importlib.metadata, importlib.util, sys
if importlib.util.find_spec("sage") and importlib.util.find_spec("sage.env"):
    sys.exit(not list(importlib.metadata.distributions(name="passagemath-environment")))
"""
    if ask([sys.executable, "-c", question], unisolated_environment()) is None:
        raise SystemExit(
            f"sage_rpm cannot be built with passagemath: {sys.executable} has a Sage of its own. "
            "Leave out SAGE_RPM_PASSAGEMATH=1, or use a new virtual environment."
        )
    pins = TOP / ".ci" / "requirements" / "passagemath.txt"
    return [pin for pin in pins.read_text().split() if pin.startswith("passagemath-")]


def find_tools(*wheels: Path) -> tuple[str, str] | None:
    """Return CMake and what it is to run. A wheel's launcher may not work, but its program does."""
    spec = find_spec("cmake")
    places = [*wheels, *([Path(spec.origin).parents[1]] if spec and spec.origin else [])]
    folders = [str(place / folder) for place in places for folder in ("cmake/data/bin", "bin")]
    path = os.pathsep.join([*folders, os.environ.get("PATH", os.defpath)])
    cmake, *makers = (shutil.which(name, path=path) for name in ("cmake", "ninja", "make"))
    maker = next((maker for maker in makers if maker and ask([maker, "--version"])), None)
    version = re.findall(r"\d+", cmake and ask([cmake, "--version"]) or "")
    return (cmake, maker) if cmake and maker and [*map(int, version[:2])] >= [3, 18] else None


def announce(message: str) -> None:
    """Shows progress. pip hides a build's output, so it goes to the terminal if there is one."""
    try:
        with open(os.environ.get("SAGE_RPM_PROGRESS") or "/dev/tty", "a") as terminal:
            print(message, file=terminal)
    except OSError:
        print(message, flush=True)


class BuildWithCMake(build_ext):
    def run(self) -> None:
        build, env = Path(self.build_temp, "cmake").resolve(), self.environment()
        cmake, maker = find_tools() or self.fetch_tools()
        settings = repr([sys.executable, Path(maker).name, str(TOP), *map(env.get, SETTINGS)])
        if not (build / "settings").exists() or (build / "settings").read_text() != settings:
            shutil.rmtree(build, ignore_errors=True)
        build.mkdir(parents=True, exist_ok=True)
        blas = ";".join(shlex.split(env.get("SAGE_RPM_BLAS", "")))
        configure = [cmake, "-S", str(TOP / "sage_rpm" / "_native"), "-B", str(build)]
        configure += ["-G", "Ninja" if Path(maker).name == "ninja" else "Unix Makefiles"]
        configure += [f"-DCMAKE_MAKE_PROGRAM={maker}", f"-DSAGE_PYTHON={sys.executable}"]
        configure += [f"-DRPM_BLAS={blas.replace('-framework;', '-framework ')}"]
        (build / "settings").unlink(missing_ok=True)
        done = subprocess.run([*configure, "-DRPM_BUILD_TESTS=OFF"], env=env, capture_output=True)
        if done.returncode:
            missing = build / "missing.txt"
            raise SystemExit(missing.read_text() if missing.exists() else done.stderr.decode())
        (build / "settings").write_text(settings)

        jobs = str(self.parallel or min(os.cpu_count() or 1, 8))
        command = [cmake, "--build", str(build), "--target", "plugin", "--parallel", jobs]
        with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as running:
            for line in running.stdout or ():
                (announce if line.startswith("[") else print)(line.rstrip())
        if running.returncode:
            raise SystemExit("sage_rpm did not compile: the errors are above")
        into = TOP if self.inplace or getattr(self, "editable_mode", False) else self.build_lib
        command = [cmake, "--install", str(build), "--component", "plugin", "--prefix", str(into)]
        subprocess.run(command, env=env, check=True, stdout=subprocess.DEVNULL)

    def environment(self) -> dict[str, str]:
        """Sage's .pxd files are made for its own Cython. The build's serves if it has none."""
        env = dict(os.environ) if BRINGS_SAGE else unisolated_environment()
        ours = find_spec("Cython")
        if ours and ours.origin and ask([sys.executable, "-c", "import Cython"], env) is None:
            path = [*filter(None, [env.get("PYTHONPATH")]), str(Path(ours.origin).parents[1])]
            env["PYTHONPATH"] = os.pathsep.join(path)
        flags = (env.get(name, "") for name in ("CPPFLAGS", "CXXFLAGS"))
        return {**env, "CXXFLAGS": " ".join(flags).strip()}

    def fetch_tools(self) -> tuple[str, str]:
        """Without isolation, pip installs nothing for a build. These go into its directory."""
        wheels = Path(self.build_temp, "tools").resolve()
        if not find_tools(wheels):
            announce(f"There is no CMake: installing it in {wheels}")
            pip = [sys.executable, "-m", "pip", "install", "--upgrade", "--target", str(wheels)]
            ask([*pip, "cmake", "ninja"], unisolated_environment())
        if tools := find_tools(wheels):
            return tools
        raise SystemExit(NO_CMAKE)


if __name__ == "__main__":
    brought = passagemath_requirements() if BRINGS_SAGE else []
    setup(
        version=(TOP / "cpp" / "VERSION").read_text().strip(),
        setup_requires=brought + ([] if find_tools() else ["cmake>=3.18", "ninja"]),
        install_requires=brought,
        license="GPL-2.0-or-later",
        cmdclass={"build_ext": BuildWithCMake},
        # It marks the package as compiled. CMake finds the modules.
        ext_modules=[Extension("sage_rpm._native.built_for", [])],
    )
