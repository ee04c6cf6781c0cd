"""Builds the stand-in for ``Matrix_modn_dense_flint``, which no Sage with wheels has yet."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import cysignals
import sage.env

TESTS = Path(__file__).parent
NAME = "matrix_modn_dense_flint"
SAGE_NAME = f'"sage.matrix.{NAME}.{NAME.capitalize()}"'


def import_file(name, path):
    spec = importlib.util.spec_from_file_location(name, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def build(directory):
    """Returns a class for each of FLINT's layouts, or None if nothing can be compiled here."""
    prefix, top = Path(sys.base_prefix), Path(sage.env.__file__).parents[1]
    headers = [top, Path(cysignals.__file__).parents[1], Path(cysignals.__file__).parent]
    headers += [top / "sage" / part for part in ("", "cpython", "ext", "rings/finite_rings")]
    includes = [f"-I{path}" for path in (*headers, sysconfig.get_path("include"))]
    compiler = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++17", "-w", *includes]
    compiler += [f"-I{prefix}/include", f"-L{prefix}/lib", "-fPIC", "-shared"]
    compiler += ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
    translated, library = directory / f"{NAME}.cpp", directory / f"{NAME}.so"
    translated.write_text("#include <Python.h>\n#include <flint/nmod_mat.h>\n")
    compiler += [str(translated), "-lflint", "-o", str(library)]
    if not shutil.which(compiler[0]) or subprocess.run(compiler).returncode:
        return None
    translated.unlink()
    source = TESTS / "stand_in" / f"{NAME}.pyx"
    cython = [sys.executable, "-m", "cython", "--cplus", *includes]
    subprocess.run([*cython, str(source), "-o", str(translated)], check=True)
    # Direct paths know a class by its qualified name, so both get that of Sage's.
    own_names = rf'"[\w.]*{NAME}\.("")?(OtherLayout|{NAME.capitalize()})"'
    renamed = re.sub(own_names, SAGE_NAME, translated.read_text())
    translated.write_text(renamed)
    subprocess.run(compiler, check=True)
    module = import_file(NAME, library)
    return module.Matrix_modn_dense_flint, module.OtherLayout
