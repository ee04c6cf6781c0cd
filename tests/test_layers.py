"""The check of the layers, which `make lint` runs, sees each kind of fault."""

import shutil
from pathlib import Path

import pytest
from flint_class import import_file

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    ("file", "line", "complaint"),
    [
        ("cpp/src/runtime/team.hpp", '#include "fields/field.hpp"', "must not use fields"),
        ("cpp/src/attic/old.cpp", "", "attic is not a layer"),
        ("sage_rpm/_engines/seam.py", "from .._forms import echelon", "must not use _forms"),
        ("sage_rpm/_basics/rings.py", "from .. import _pluq", "must not use _pluq"),
        ("sage_rpm/_basics/rings.py", "import sage_rpm._saving.portable", "must not use _saving"),
    ],
)
def test_a_fault_is_reported(file, line, complaint, tmp_path):
    layers = import_file("layers", ROOT / ".ci" / "layers.py")
    for part in "cpp/src", "sage_rpm":
        shutil.copytree(ROOT / part, tmp_path / part)
    assert layers.faults(tmp_path) == []
    (tmp_path / file).parent.mkdir(exist_ok=True)
    with (tmp_path / file).open("a") as source:
        print(line, file=source)
    assert complaint in "\n".join(layers.faults(tmp_path))
