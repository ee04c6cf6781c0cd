"""What can be asked of the explorer without a browser."""

import re
from html.parser import HTMLParser

import pytest
from sage.matrix.constructor import matrix
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_ipython import BackendIPythonNotebook
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from samples import RINGS, sample

from sage_rpm import explore


def tags(page):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


def test_the_saved_page_is_the_one_that_is_displayed_and_names_no_other_file(tmp_path):
    A = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
    explorer = explore(A)
    A[0, 0] = 5
    explorer.save(str(tmp_path / "page.html"))
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    (frame,) = (attributes for tag, attributes in tags(explorer._repr_html_()) if tag == "iframe")
    assert frame["srcdoc"] == page and frame["title"]
    assert explorer._repr_html_() == explore(matrix(QQ, [[0, 0, 1], [2, 3, 0]]))._repr_html_()
    assert not re.search(r"src=|href=|url\(|https?:|@import", page)


def test_sages_own_display_shows_the_page_in_a_notebook():
    class Notebook(BackendIPythonNotebook):
        def install(self, **keywords):  # there is no shell to install it in
            pass

    explorer, manager = explore(matrix(QQ, [[1]])), get_display_manager()
    assert explorer._rich_repr_(manager) is None
    before = manager.switch_backend(Notebook())
    try:
        shown, _ = manager.displayhook(explorer)
    finally:
        manager.switch_backend(before)
    assert shown["text/html"] == explorer._repr_html_()


@pytest.mark.parametrize("name", RINGS)
def test_every_ring(name, rng):
    A = sample(RINGS[name], 3, 2, rng, rank=2).sparse_matrix()
    A.set_immutable()
    assert f"3 x 2 matrix of rank 2 over {RINGS[name]}" in repr(explore(A))


def test_refusals(tmp_path):
    assert "12 x 12" in repr(explore(matrix(GF(2), 12, 12)))
    for shape in ((13, 1), (0, 13), (10**9, 10**9)):
        with pytest.raises(ValueError, match="at most 12 rows.*plot_rank_profile"):
            explore(matrix(AA, *shape, sparse=True))
    for bad in ([[1]], matrix(RDF, 20, 20), matrix(Zmod(6), 2, 2)):
        with pytest.raises(TypeError):
            explore(bad)
    with pytest.raises(FileNotFoundError):
        explore(matrix(QQ, [[1]])).save(tmp_path / "missing" / "page.html")
