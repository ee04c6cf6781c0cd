"""The examples assert what they claim; this runs them, in this process as Sage is slow to start."""

import json
import runpy
import sys
from itertools import product
from pathlib import Path

import pytest
from sage.repl.preparse import preparse_file

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_example(path, capsys):
    runpy.run_path(str(path), run_name="__main__")
    assert capsys.readouterr().out
    assert f"examples/{path.name}" in (ROOT / "doc" / "examples.rst").read_text(encoding="utf-8")


@pytest.mark.parametrize("kernel", ["python", "sage"])
def test_notebook(kernel):
    from sage.rings.integer import Integer

    names = {"Integer": Integer}
    made = runpy.run_path(str(ROOT / "doc" / "notebook.py"))["notebook"]()
    assert (EXAMPLES / "tour.ipynb").read_text(encoding="utf-8") == made, "run doc/notebook.py"
    for cell in json.loads((EXAMPLES / "tour.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            source = "".join(cell["source"])
            exec(preparse_file(source) if kernel == "sage" else source, names)

    # A widget swallows the errors of its function, so call each with all that it can be given.
    shown = []
    names["display"] = shown.append
    for strategy in product(names["searches"], names["moves"], names["moves"]):
        names["show_steps"](*strategy)
    assert len({repr(steps).splitlines()[-1] for steps in shown}) > 2
    for corner in product(range(5), repeat=2):
        names["show_leading"](*corner)
    assert len(shown) == 20 + 25


def test_the_pictures_of_the_manual_can_be_drawn_again(tmp_path, monkeypatch):
    pictures = ROOT / "doc" / "pictures"
    monkeypatch.setattr(sys, "argv", ["draw.py", str(tmp_path)])
    runpy.run_path(str(pictures / "draw.py"), run_name="__main__")
    drawn = {path.name for path in tmp_path.iterdir()}
    assert "rank_profile.svg" in drawn and drawn <= {path.name for path in pictures.iterdir()}
