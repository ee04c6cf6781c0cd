"""The build says what it lacks, and a build for another Sage says so at import."""

import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest
from isolation import run_python

import sage_rpm
from sage_rpm._native import core

ROOT = Path(__file__).parent.parent
# As a child reports it, even if this one was started by a path with "..".
PYTHON = os.path.abspath(sys.executable)


def failed_build(directory, **variables):
    """The output of a build that stops before it compiles anything."""
    pytest.importorskip("setuptools")
    command = [sys.executable, "setup.py", "-q", "build_ext"]
    command += ["--build-lib", str(directory), "--build-temp", str(directory)]
    result = subprocess.run(
        command, cwd=ROOT, env={**os.environ, **variables}, capture_output=True, text=True
    )
    assert result.returncode != 0 and "Traceback" not in result.stderr
    assert result.stderr.count("cannot be built") == 1
    return result.stderr


def test_missing_headers(tmp_path):
    (tmp_path / "flint").mkdir()
    (tmp_path / "flint" / "nmod_mat.h").write_text("#include <no_such_header.h>\n")
    message = failed_build(tmp_path, CXX=f"c++ -I{tmp_path}")
    assert "without FLINT (flint/nmod_mat.h):" in message
    assert "apt-get install libflint-dev\n" in message
    assert "conda install -c conda-forge libflint\n" in message
    assert "brew install flint\n" in message


def test_missing_compiler(tmp_path):
    assert "apt-get install g++\n" in failed_build(tmp_path, CXX=str(tmp_path / "c++"))


def test_missing_blas(tmp_path):
    assert "a CBLAS (-lno_such_blas;" in failed_build(tmp_path, SAGE_RPM_BLAS="-lno_such_blas")


def test_passagemath_never_lands_on_another_sage(tmp_path):
    (tmp_path / "sage").mkdir()
    (tmp_path / "sage" / "env.py").touch()
    command = [sys.executable, "-m", "venv", "--without-pip", str(tmp_path / "venv")]
    subprocess.run(command, check=True)
    setuptools = pytest.importorskip("setuptools")
    for name in "setuptools", "_distutils_hack", "pkg_resources":
        (tmp_path / name).symlink_to(Path(setuptools.__file__).parents[1] / name)
    variables = {**os.environ, "PYTHONPATH": str(tmp_path), "SAGE_RPM_PASSAGEMATH": "1"}
    command = [str(tmp_path / "venv" / "bin" / "python"), "setup.py", "--version"]
    result = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)
    assert result.returncode != 0 and "has a Sage of its own" in result.stderr


def test_a_warning_of_the_core_reaches_python():
    with pytest.warns(RuntimeWarning, match="a plan was dropped"):
        core.warn("a plan was dropped")
        time.sleep(0.01)  # Python passes it on between two statements
        time.sleep(0.01)


def test_missing_sage(tmp_path):
    (tmp_path / "sage.py").write_text("raise ImportError\n")
    message = failed_build(tmp_path, PYTHONPATH=str(tmp_path))
    assert "without Sage" in message
    assert all(word in message for word in ("apt-get install sagemath", "conda", "brew"))
    assert f"{PYTHON} cannot import Sage" in message and "sage -pip" not in message
    assert "--no-build-isolation" in message and "SAGE_RPM_PASSAGEMATH=1" in message


@pytest.mark.parametrize(
    "change, reason",
    [
        ("import sage.version; sage.version.version = '4.2'", "but this is Sage 4.2"),
        ("sys.modules['sage_rpm._native.built_for'] = None", "not compiled for this Python"),
    ],
)
def test_import_asks_for_a_rebuild(change, reason):
    result = run_python(
        f"import sys\n{change}\ntry:\n    import sage_rpm\nexcept ImportError as error:\n"
        "    print(error, 'sage_rpm._native.core' in sys.modules)"
    )
    assert reason in result.stdout and "rebuild" in result.stdout
    assert f"{shlex.quote(PYTHON)} -m pip install" in result.stdout
    assert result.stdout.endswith("False\n")


def test_import_before_anything_of_sage():
    result = run_python("import sage_rpm; print(sage_rpm.build_info()['version'])")
    assert result.stdout.strip() == sage_rpm.build_info()["version"], result.stderr


def test_build_info():
    info = sage_rpm.build_info()
    assert set(info) == {"version", "flint", "blas", "kernel", "kernels"}
    assert info["version"] == (ROOT / "cpp" / "VERSION").read_text().strip()
    assert info["kernel"] in info["kernels"] and info["kernels"][-1] == "blas"
    assert info["flint"][0].isdigit() and ("BLAS" in info["blas"] or "BLIS" in info["blas"])
