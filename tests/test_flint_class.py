"""The direct path for the class that holds an nmod_mat_t, tried on a stand-in."""

import flint_class
import pytest
from core_routes import random_elements
from oracles import algorithm_1, planted
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_rpm._native import core


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    built = flint_class.build(tmp_path_factory.mktemp("stand_in"))
    return built or pytest.skip("the stand-in needs a compiler and FLINT")


@pytest.mark.parametrize("layout", [0, 1])
@pytest.mark.parametrize("p", [2, 3, 251, 65521, 2**31 - 1, 2**64 - 59])
def test_in_and_out(classes, layout, p, rng):
    ring = GF(p)
    for m, n in (0, 0), (0, 2), (2, 0), (1, 1), (3, 70), (40, 33):
        space = MatrixSpace(ring, m, n, implementation=classes[layout])
        entries = random_elements(ring, m * n)
        A, generic = space(entries), MatrixSpace(ring, m, n, implementation="generic")
        assert core.route(A)[0] == "NmodMatTransfer"
        assert core.load(A).to_sage(generic).list() == entries == A.list()
        B = core.load(generic(entries)).to_sage(space)
        assert type(B) is classes[layout] and B.is_mutable() and B.list() == entries
    A, expected = planted(ring, 7, 9, 4, rng)
    A = MatrixSpace(ring, 7, 9, implementation=classes[layout])(A.list())
    R = A.rank_profile_matrix()
    assert R.parent() is A.parent() and sorted(R.dict()) == expected
    assert [M.list() for M in A.pluq()] == [M.list() for M in algorithm_1(A)]


def test_rows_that_flint_has_exchanged(classes):
    A = MatrixSpace(GF(7), 2, 2, implementation=classes[0])([1, 2, 3, 4])
    if not A.swap_row_pointers(0, 1):
        pytest.skip("this FLINT has no row pointers")
    assert core.load(A).diagonal() == [3, 2]


@pytest.mark.parametrize("p", [2, 251, 2**31 - 1, 2**64 - 59])
def test_a_word_that_is_not_reduced(classes, p):
    for word in p, 2**64 - 1:
        A = MatrixSpace(GF(p), 2, 40, implementation=classes[0])(0)
        A.set_word(1, 37, word)
        with pytest.raises(ValueError, match="not reduced"):
            core.load(A)
