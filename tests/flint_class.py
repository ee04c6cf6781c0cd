"""Builds the stand-in for ``Matrix_modn_dense_flint``, which no Sage with wheels has yet."""

import importlib.util
import re
from pathlib import Path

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
    setup = import_file("sage_rpm_setup", TESTS.parent / "setup.py")
    sage = setup.Sage()
    tools = setup.Toolchain(sage)
    if any(tools.complaint(need, directory) for need in setup.HEADERS):
        return None
    translated, library = directory / f"{NAME}.cpp", directory / f"{NAME}.so"
    sage.cythonize(TESTS / "stand_in" / f"{NAME}.pyx", translated)
    # Direct paths know a class by its qualified name, so both get that of Sage's.
    own_names = rf'"[\w.]*{NAME}\.("")?(OtherLayout|{NAME.capitalize()})"'
    renamed = re.sub(own_names, SAGE_NAME, translated.read_text())
    translated.write_text(renamed)
    flags = ["-O0", "-w", *tools.python_flags, *sage.include_flags]
    tools.link([tools.compile(translated, directory / "a.o", flags)], library, ["-lflint"])
    module = import_file(NAME, library)
    return module.Matrix_modn_dense_flint, module.OtherLayout
