"""Builds the extension modules against the Sage of the Python that runs this file."""

from __future__ import annotations

import itertools
import json
import os
import shlex
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

VERSION = (Path(__file__).parent / "cpp" / "VERSION").read_text().strip()

COMMON_FLAGS = ["-std=c++17", "-pthread", "-fPIC", "-fvisibility=hidden", "-Icpp/include"]
CORE_FLAGS = ["-O3", "-Icpp/src", f'-DRPM_VERSION="{VERSION}"']
CYTHON_FLAGS = ["-O2", "-fwrapv", "-fno-strict-aliasing", "-DNDEBUG", "-Isage_rpm/_native"]
# The linker's flags for any CBLAS.
BLAS = os.environ.get("SAGE_RPM_BLAS") or "-lopenblas"
LIBRARIES = ["-lflint", "-lgmp", *shlex.split(BLAS), "-ldl"]
# Whether the package is to bring passagemath with it, instead of using a Sage that is there.
BRINGS_SAGE = os.environ.get("SAGE_RPM_PASSAGEMATH") == "1"

# It works on every Sage, where `sage -pip` is missing from those built by conda or meson.
SAGE_PIP = """"$(sage -c 'import sys; print(sys.executable)')" -m pip"""


class Requirement(NamedTuple):
    """Something that the build needs, the packages that hold it, and a program that uses it."""

    name: str
    apt: str
    conda: str
    homebrew: str
    program: str = ""
    library: str = ""


SAGE = Requirement("Sage", "sagemath", "sage", "--cask sage")
COMPILER = Requirement(
    "a C++17 compiler", "g++", "cxx-compiler", "gcc", "#include <optional>\nint main() {}"
)
HEADERS = [
    Requirement(
        "Python.h", "python3-dev", "python", "python", "#include <Python.h>\nint main() {}"
    ),
    Requirement(
        "GMP (gmp.h)", "libgmp-dev", "gmp", "gmp", "#include <gmp.h>\nint main() {}", "-lgmp"
    ),
    Requirement(
        "FLINT (flint/nmod_mat.h)",
        "libflint-dev",
        "libflint",
        "flint",
        "#include <flint/nmod_mat.h>\nint main() {}",
        "-lflint",
    ),
    Requirement(
        f"a CBLAS ({BLAS}; SAGE_RPM_BLAS names another)",
        "libopenblas-dev",
        "openblas",
        "openblas",
        'extern "C" void cblas_dgemm();\nint main() { cblas_dgemm(); }',
        BLAS,
    ),
]


def stop(missing: list[Requirement], advice: str) -> SystemExit:
    """The one message that ends a build which lacks something."""
    return SystemExit(
        f"sage_rpm cannot be built without {' and '.join(need.name for need in missing)}:\n"
        f"  apt:       apt-get install {' '.join(need.apt for need in missing)}\n"
        f"  conda:     conda install -c conda-forge {' '.join(need.conda for need in missing)}\n"
        f"  Homebrew:  brew install {' '.join(need.homebrew for need in missing)}\n{advice}"
    )


def run(command: list[str], env: dict[str, str] | None = None) -> None:
    if subprocess.run(command, env=env, check=False).returncode:
        raise CompileError(f"{shlex.join(command)} failed")


def environment_flags(*names: str) -> list[str]:
    return [flag for name in names for flag in shlex.split(os.environ.get(name, ""))]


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
    command = [sys.executable, "-c", question]
    if subprocess.run(command, env=unisolated_environment(), check=False).returncode:
        raise SystemExit(
            f"sage_rpm cannot be built with passagemath: {sys.executable} has a Sage of its own. "
            "Leave out SAGE_RPM_PASSAGEMATH=1, or use a new virtual environment."
        )
    pins = Path(__file__).parent / ".ci" / "requirements" / "passagemath.txt"
    return [pin for pin in pins.read_text().split() if pin.startswith("passagemath-")]


def announce(message: str) -> None:
    """Shows progress. pip hides a build's output, so it goes to the terminal if there is one."""
    try:
        with open(os.environ.get("SAGE_RPM_PROGRESS") or "/dev/tty", "a") as terminal:
            print(message, file=terminal)
    except OSError:
        print(message, flush=True)


class Sage:
    """The Sage to build for. It is asked in a child process, outside pip's build isolation."""

    QUESTION = """
import importlib.util, json, pathlib, sys
import sage.env, sage.version
for part in "sage.matrix", "cysignals":
    importlib.import_module(part)
print(json.dumps({
    "version": sage.version.version,
    "prefixes": [sage.env.SAGE_LOCAL or sys.prefix, sys.prefix, sys.base_prefix],
    "path": [*filter(None, sys.path), str(pathlib.Path(sage.env.__file__).parents[1])],
    "has_cython": importlib.util.find_spec("Cython") is not None,
}))
"""

    def __init__(self) -> None:
        self.env = dict(os.environ) if BRINGS_SAGE else unisolated_environment()
        command = [sys.executable, "-c", self.QUESTION]
        answer = subprocess.run(command, env=self.env, capture_output=True, text=True, check=False)
        if answer.returncode:
            raise stop(
                [SAGE],
                "  pip:       SAGE_RPM_PASSAGEMATH=1 pip install .\n"
                f"{sys.executable} cannot import Sage. Run pip with the Python of your Sage:\n"
                f"  {SAGE_PIP} install .\n"
                "If that is the Python of your Sage, the installer hides it from the build. Then:\n"
                f"  {SAGE_PIP} install setuptools wheel\n"
                f"  {SAGE_PIP} install --no-build-isolation .",
            )
        facts = json.loads(answer.stdout.splitlines()[-1])
        self.version: str = facts["version"]
        self.prefixes = [Path(prefix) for prefix in facts["prefixes"]]
        self.has_cython: bool = facts["has_cython"]
        # Sage's .pxd files and headers lie inside its packages.
        inside = ["sage", "sage/cpython", "sage/ext", "sage/rings/finite_rings", "cysignals"]
        self.include_flags = [
            f"-I{directory}"
            for entry in dict.fromkeys(facts["path"])
            if any(Path(entry, name).is_dir() for name in inside)
            for directory in [entry, *(Path(entry, name) for name in inside)]
        ]

    def cythonize(self, source: Path, target: Path) -> None:
        """Translates with Sage's own Cython if it has one, since its .pxd files are made for it."""
        # A finished translation carries the date of the newest file that may have gone into it.
        inputs = [source, *source.parent.rglob("*.px[di]")]
        newest = max(file.stat().st_mtime_ns for file in inputs)
        if target.exists() and target.stat().st_mtime_ns == newest:
            return
        command = [sys.executable, "-m", "cython", "--cplus", "-I.", *self.include_flags]
        run([*command, str(source), "-o", str(target)], self.env if self.has_cython else None)
        os.utime(target, ns=(newest, newest))


class Toolchain:
    """The C++ compiler, pointed at the libraries of Sage's own prefix where it has them."""

    def __init__(self, sage: Sage) -> None:
        compiler = os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++"
        self.compiler = [*shlex.split(compiler), *COMMON_FLAGS]
        self.link_flags: list[str] = []
        prefixes = list(sage.prefixes)
        if homebrew := os.environ.get("HOMEBREW_PREFIX"):
            prefixes += [Path(homebrew), Path(homebrew, "opt", "openblas")]
        for prefix in dict.fromkeys(prefixes):
            lib = prefix / "lib"
            names = ("flint", "gmp", "openblas")
            if prefix != Path("/usr") and any(any(lib.glob(f"lib{name}.*")) for name in names):
                self.compiler.append(f"-I{prefix / 'include'}")
                self.link_flags += [f"-L{lib}", f"-Wl,-rpath,{lib}"]
        self.compiler += environment_flags("CPPFLAGS", "CXXFLAGS")
        self.link_flags += environment_flags("LDFLAGS")
        self.python_flags = [f"-I{sysconfig.get_path(key)}" for key in ("include", "platinclude")]

    def complaint(self, need: Requirement, directory: Path) -> str:
        """What the compiler says against the requirement's program; empty if it builds."""
        source = directory / "check.cpp"
        source.write_text(need.program + "\n")
        command = [*self.compiler, *self.python_flags, str(source), "-o", str(directory / "check")]
        command += [*self.link_flags, *shlex.split(need.library)]
        try:
            result = subprocess.run(command, capture_output=True, text=True, check=False)
        except OSError as error:
            return str(error)
        return (result.stderr.strip() or "it failed") if result.returncode else ""

    def check(self, directory: Path) -> None:
        for needs in [COMPILER], HEADERS:
            complaints = {need: self.complaint(need, directory) for need in needs}
            if missing := [need for need in needs if complaints[need]]:
                raise stop(missing, f"The compiler said: {complaints[missing[0]]}")

    def compile(self, source: Path, target: Path, flags: list[str]) -> Path:
        target.parent.mkdir(parents=True, exist_ok=True)
        run([*self.compiler, *flags, "-c", str(source), "-o", str(target)])
        return target

    def link(self, objects: list[Path], target: Path, libraries: list[str]) -> None:
        target.parent.mkdir(parents=True, exist_ok=True)
        kind = (
            ["-bundle", "-Wl,-undefined,dynamic_lookup"]
            if sys.platform == "darwin"
            else ["-shared"]
        )
        inputs = [*map(str, objects), *self.link_flags, *libraries]
        run([*self.compiler, *kind, *inputs, "-o", str(target)])


class BuildExtensions(build_ext):
    """Compiles in parallel, and without Python's own flags, which include -g."""

    def build_extensions(self) -> None:
        sage = Sage()
        tools = Toolchain(sage)
        temp = Path(self.build_temp, f"sage-{sage.version}")
        temp.mkdir(parents=True, exist_ok=True)
        tools.check(temp)
        cython_flags = [*CYTHON_FLAGS, *tools.python_flags, *sage.include_flags]
        cython_flags.append(f'-DRPM_SAGE_VERSION="{sage.version}"')

        started = itertools.count(1)
        total = sum(len(extension.sources) for extension in self.extensions)

        def build(source: Path) -> Path:
            announce(f"[{next(started)}/{total}] {source}")
            target = temp / source.with_suffix(".o")
            if source.suffix == ".cpp":
                return tools.compile(source, target, CORE_FLAGS)
            translated = temp / f"{source.stem}.cpp"
            sage.cythonize(source, translated)
            return tools.compile(translated, target, cython_flags)

        with ThreadPoolExecutor(int(self.parallel or min(os.cpu_count() or 1, 8))) as pool:
            for extension in self.extensions:
                objects = list(pool.map(build, map(Path, extension.sources)))
                target = Path(self.get_ext_fullpath(extension.name))
                tools.link(objects, target, extension.extra_link_args)


def cython_extension(name: str, cpp: list[str], libraries: list[str]) -> Extension:
    extension = Extension(f"sage_rpm._native.{name}", cpp, extra_link_args=libraries)
    # Added afterwards: the constructor renames a .pyx if it cannot import Cython.
    extension.sources.insert(0, f"sage_rpm/_native/{name}.pyx")
    return extension


if __name__ == "__main__":
    brought = passagemath_requirements() if BRINGS_SAGE else []
    setup(
        version=VERSION,
        setup_requires=brought,
        install_requires=brought,
        license="GPL-2.0-or-later",
        cmdclass={"build_ext": BuildExtensions},
        ext_modules=[
            cython_extension("built_for", [], []),
            cython_extension("interrupts", [], ["-ldl"]),
            cython_extension("core", sorted(map(str, Path("cpp/src").rglob("*.cpp"))), LIBRARIES),
        ],
    )
