"""The public names, the methods on Sage's matrices, and what they refuse."""

import importlib
import itertools

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from oracles import algorithm_1
from sage.matrix.constructor import matrix
from sage.matrix.matrix2 import Matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.sageinspect import sage_getdoc_original
from sage.misc.verbose import set_verbose
from sage.rings.complex_mpfr import ComplexField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.padics.factory import Qp
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.rings.real_lazy import RLF
from sage.rings.real_mpfr import RealField

import sage_rpm
from sage_rpm._basics import tuning
from sage_rpm._startup import matrix_methods

METHODS = ["rank_profile_matrix", "row_rank_profile", "column_rank_profile", "pluq", "leu"]
METHODS += ["bruhat", "bruhat_permutation", "generalized_bruhat", "plu", "lup"]
ROWS = [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0]]


def test_nothing_else_is_public():
    assert {name for name in dir(sage_rpm) if not name.startswith("_")} == set(sage_rpm.__all__)


@pytest.mark.parametrize("name", METHODS)
def test_each_function_is_a_method_with_help(name):
    A = matrix(GF(7), [[1, 2], [3, 4]])
    assert name in dir(A) and "EXAMPLES" in sage_getdoc_original(getattr(A, name))
    assert getattr(A, name)() == getattr(sage_rpm, name)(A)


def test_sages_own_methods_stay_and_importing_twice_is_harmless():
    def rank(A):
        return -1

    before = dict(Matrix.__dict__)
    matrix_methods.add_methods(rank)
    importlib.reload(sage_rpm)
    assert dict(Matrix.__dict__) == before


@pytest.mark.parametrize("ring", [GF(2), GF(7), GF(4, "a"), ZZ, QQ], ids=str)
def test_the_generic_implementation(ring):
    A = MatrixSpace(ring, 3, 4, implementation="generic")(ROWS)
    assert A.rank_profile_matrix().parent() is A.parent()
    assert [M.list() for M in A.pluq()] == [M.list() for M in algorithm_1(A)]
    for factors in (A.pluq(), A.leu(), A.bruhat()):
        first, *others = factors
        for factor in others:
            first *= factor
        assert first == A


def test_pluq_is_immutable_and_prints_one_line():
    F = matrix(GF(7), ROWS).pluq("product", "transposition")
    assert repr(F) == (
        "PLUQ of a 3 x 4 matrix of rank 2 over Finite Field of size 7 "
        "(product search with row transpositions and column rotations)"
    )
    for name in ("rank", "_elimination", "other"):
        with pytest.raises(AttributeError, match="immutable"):
            setattr(F, name, 0)
    assert (
        matrix(GF(7), ROWS).pluq()
        != F
        != (2 * matrix(GF(7), ROWS)).pluq("product", "transposition")
    )


@pytest.mark.parametrize("name", METHODS)
def test_rings_and_objects_that_are_refused(name):
    function = getattr(sage_rpm, name)
    inexact = [RDF, RealField(), ComplexField(), Qp(5), RDF["x"], QQ[["x"]], RLF, RLF["x"]]
    for ring, sparse in itertools.product([*inexact, Zmod(6), Zmod(4)["x"]], [False, True]):
        for size in (0, 2):
            with pytest.raises(TypeError, match="use change_ring") as caught:
                function(matrix(ring, size, size, sparse=sparse))
            assert str(ring) in str(caught.value)
    for thing in (ROWS, None, QQ, matrix(QQ, ROWS).row(0)):
        with pytest.raises(TypeError, match="expected a Sage matrix"):
            function(thing)


def test_a_ring_that_only_claims_to_be_a_domain_is_refused():
    pbori = pytest.importorskip("sage.rings.polynomial.pbori.pbori")
    with pytest.raises(TypeError, match="fraction field"):
        matrix(pbori.BooleanPolynomialRing(2, "b"), 2, 2).pluq()


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"search": "lex"}, "'lexicographic', 'reverse_lexicographic', 'product', 'row', 'column'"),
        ({"search": ["row"]}, "search must be one of"),
        ({"row_permutation": "swap"}, "row_permutation must be one of 'rotation', 'transposition'"),
        ({"column_permutation": None}, "column_permutation must be one of"),
        ({"algorithm": "fast"}, "'auto', 'slab', 'tile', 'crout', 'left_looking', 'right_looking'"),
        ({"algorithm": "tile", "search": "row"}, "'tile' takes search='product' with rotations"),
        ({"algorithm": "crout", "row_permutation": "transposition"}, "not offered"),
        ({"algorithm": "left_looking"}, "not offered"),
        ({"threshold": 0}, "at least 1"),
        ({"threshold": 1.5}, "at least 1"),
    ],
)
def test_options_that_are_refused(keywords, message):
    with pytest.raises(ValueError, match=message):
        matrix(GF(7), ROWS).pluq(**keywords)


def test_sizes():
    A = matrix(GF(7), ROWS)
    assert A.row_rank_profile(ZZ(3), 2) == (0,) and A.column_rank_profile(ncols=ZZ(0)) == ()
    assert {type(k) for k in A.row_rank_profile() + A.pluq().pivots()[0]} == {int}
    assert A.pluq(algorithm="slab", threshold=ZZ(10) ** 30) == A.pluq()
    for method in (A.row_rank_profile, A.pluq().rank, A.pluq().row_echelon_form):
        for sizes, valid in [((4, 0), "0..3"), ((-1, 0), "0..3"), ((0, 5), "0..4")]:
            with pytest.raises(ValueError, match=valid):
                method(*sizes)
        with pytest.raises(TypeError, match="integer"):
            method(1.5)
    with pytest.raises(ValueError, match="None, True, False"):
        A.rank_profile_matrix(sparse="yes")


def test_the_plain_path_stops_at_an_alarm(rng):
    A = MatrixSpace(GF(5)["x"], 70, 70).random_element()
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(0.05)
            A.leu()
    finally:
        cancel_alarm()
    assert tuple(A[:3, :3].pluq()) == algorithm_1(A[:3, :3])


def test_the_plain_path_reports_progress(capsys, monkeypatch):
    monkeypatch.setattr(tuning, "SECONDS_BETWEEN_REPORTS", 0)
    matrix(AA, ROWS).pluq()
    assert capsys.readouterr().out == ""
    set_verbose(1)
    try:
        matrix(AA, ROWS).pluq()
    finally:
        set_verbose(0)
    assert "2 pivots found" in capsys.readouterr().out
