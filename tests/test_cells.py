"""Bruhat cells, for either Borel subgroup and for the elements of matrix groups."""

import importlib
import signal
from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import combinations, product

import pytest
from isolation import in_child
from oracles import all_tables, table_profile
from sage.combinat.permutation import Permutation, Permutations
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from samples import RINGS, sample, samples

import sage_rpm
from sage_rpm._engines.seam import Elimination
from sage_rpm._native import core

BORELS = ["upper", "lower"]
EVERY_ROUTE = {**RINGS, "AA": AA}


def test_the_cells_of_gl_3_3():
    space, sizes = MatrixSpace(GF(3), 3), Counter()
    for table in all_tables(3, 3, 3):
        ones = table_profile(table[::-1], 3)
        if len(ones) == 3:
            w = space([list(row) for row in table]).bruhat_permutation()
            assert all(w[j] == 3 - i for i, j in ones)
            sizes[tuple(w)] += 1
    assert len(sizes) == 6
    for w, size in sizes.items():
        assert size == 3 ** sum(a > b for a, b in combinations(w, 2)) * 216


@pytest.mark.parametrize("borel", BORELS)
@pytest.mark.parametrize("name", EVERY_ROUTE)
def test_a_planted_permutation_is_found(name, borel, rng):
    ring = EVERY_ROUTE[name]

    def triangular(n):
        above = {
            (i, j): ring(rng.randint(-2, 2)) * ring.gen() for i, j in combinations(range(n), 2)
        }
        T = matrix(ring, n, n, above, sparse=False) + 1
        return T if borel == "upper" else T.transpose()

    for n, sparse in product((1, 4, 5), (False, True)):
        w = Permutation(rng.sample(range(1, n + 1), n))
        A = triangular(n) * w.to_matrix().dense_matrix().change_ring(ring) * triangular(n)
        A = A.sparse_matrix() if sparse else A
        A.set_immutable()
        found = A.bruhat_permutation(borel)
        assert found == w and found.parent() is Permutations()
        assert found.to_matrix() == A.bruhat(borel)[1]


@pytest.mark.parametrize("name", EVERY_ROUTE)
def test_the_lower_factors_are_the_upper_ones_reversed(name, rng):
    ring = EVERY_ROUTE[name]
    for dense in samples(ring, 5, rng):
        for A in (dense, dense.sparse_matrix()):
            V, P, U = found = A.bruhat(borel="lower")
            assert found == tuple(M[::-1, ::-1] for M in A[::-1, ::-1].bruhat())
            assert V * P * U == A == dense and V.diagonal() == [1] * A.nrows() and all(U.diagonal())
            assert all(i >= j for M in (V, U) for i, j in M.nonzero_positions())
            assert all(M.is_mutable() and M.is_sparse() == A.is_sparse() for M in found)


@pytest.mark.parametrize("borel", BORELS)
def test_empty_matrices(borel):
    for ring, sparse in product((GF(2), GF(7), QQ, QQ["x"], AA), (False, True)):
        assert matrix(ring, 0, 0, sparse=sparse).bruhat_permutation(borel) == Permutation([])
        for m, n in ((0, 3), (3, 0)):
            found = matrix(ring, m, n, sparse=sparse).bruhat(borel)
            assert [M.dimensions() for M in found] == [(m, m), (m, n), (n, n)]


@pytest.mark.parametrize("borel", BORELS)
def test_the_permutation_builds_no_factor(borel, monkeypatch, rng):
    matrices = [sample(ring, 5, 5, rng, rank=5) for ring in (GF(7), ZZ, ZZ["x"])]
    expected = [A.bruhat(borel)[1] for A in matrices]
    monkeypatch.setattr(Elimination, "factors", None)
    monkeypatch.setattr(core, "sub_permutation", None)
    assert [A.bruhat_permutation(borel).to_matrix() for A in matrices] == expected


@pytest.mark.parametrize("borel", BORELS)
def test_refusals(borel):
    assert list(matrix(ZZ, [[0, 2], [3, 0]]).bruhat_permutation(borel)) == [2, 1]
    for A, reason in [
        (matrix(QQ, [[1, 2], [2, 4]]), "2 x 2 of rank 1"),
        (matrix(QQ, [[1, 2], [2, 4]], sparse=True), "2 x 2 of rank 1"),
        (matrix(QQ, [[1, 0, 0], [0, 1, 0]]), "2 x 3"),
        (matrix(AA, 10**9, 10**9, {(3, 4): 1}), "row of zeros"),
    ]:
        with pytest.raises(ValueError, match=f"invertible.*{reason}"):
            A.bruhat_permutation(borel)
    with pytest.raises(MemoryError, match=r"\d [GTPE]B"):
        matrix(AA, 10**9, 10**9, {(3, 4): 1}).bruhat(borel)
    for function in (sage_rpm.bruhat, sage_rpm.bruhat_permutation):
        for ring, sparse in product((RDF, Zmod(6)), (False, True)):
            with pytest.raises(TypeError, match="use change_ring"):
                function(matrix(ring, 2, 2, sparse=sparse), borel)
        with pytest.raises(TypeError, match="expected a Sage matrix"):
            function([[1]], borel)
        with pytest.raises(ValueError, match="borel must be one of 'upper', 'lower'"):
            function(matrix(QQ, [[1]]), borel.upper())


@cache
def gap_crashes():
    """Whether Sage dies when it starts GAP, as Debian's 9.5 does with GAP 4.12."""

    def start():
        signal.signal(signal.SIGSEGV, signal.SIG_DFL)
        with suppress(ImportError):
            importlib.import_module("sage.libs.gap.libgap").libgap.eval("GL(2, 7)")

    return in_child(start) is not None


def group_module(name):
    if name.startswith("sage.groups") and gap_crashes():
        pytest.skip("this Sage cannot start GAP")
    return pytest.importorskip(name)


@pytest.mark.parametrize(
    "module, make",
    [
        ("sage.groups.matrix_gps.linear", lambda m: m.GL(2, QQ)([[0, 2], [3, 4]])),
        ("sage.groups.matrix_gps.linear", lambda m: m.GL(2, GF(7))([[0, 2], [3, 4]])),
        ("sage.groups.matrix_gps.linear", lambda m: m.SL(2, ZZ)([[1, 0], [3, 1]])),
        ("sage.groups.affine_gps.affine_group", lambda m: m.AffineGroup(1, QQ)([2], [3])),
        ("sage.modular.arithgroup.congroup_sl2z", lambda m: m.SL2Z([2, 1, 1, 1])),
    ],
    ids=["GL(QQ)", "GL(GF(7))", "SL(ZZ)", "affine", "modular"],
)
def test_an_element_of_a_matrix_group_stands_for_its_matrix(module, make):
    g = make(group_module(module))
    A = matrix(g.matrix().base_ring(), g.matrix().rows())
    for name in ("bruhat", "bruhat_permutation", "leu", "rank_profile_matrix"):
        assert getattr(sage_rpm, name)(g) == getattr(A, name)()
    assert sage_rpm.bruhat(g, "lower") == A.bruhat("lower")
    assert g.matrix() == A


def test_an_element_of_a_permutation_group_is_refused():
    groups = group_module("sage.groups.perm_gps.permgroup_named")
    with pytest.raises(TypeError, match="expected a Sage matrix"):
        sage_rpm.bruhat_permutation(groups.SymmetricGroup(3).gen(0))
