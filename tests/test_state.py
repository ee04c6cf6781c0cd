"""The default elimination is done once, is never stale, and never leaks into saved matrices."""

import copy
import ctypes.util
import multiprocessing
import pickle
import pickletools
import platform
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from isolation import in_child
from oracles import ones, planted
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.parallel.decorate import parallel
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from samples import RINGS, ROUTES, sample

import sage_rpm
from sage_rpm._engines import cache

SWAP = Permutation([2, 1, 3])
MUTATORS = {
    "item": lambda A: A.__setitem__((0, 0), 1),
    "slice": lambda A: A.__setitem__((slice(0, 2), 0), 1),
    "add_to_entry": lambda A: A.add_to_entry(0, 0, 1),
    "swap_rows": lambda A: A.swap_rows(0, 1),
    "swap_columns": lambda A: A.swap_columns(0, 1),
    "permute_rows": lambda A: A.permute_rows(SWAP),
    "permute_columns": lambda A: A.permute_columns(SWAP),
    "reverse": lambda A: A.reverse_rows_and_columns(),
    "rescale_row": lambda A: A.rescale_row(0, 0),
    "rescale_col": lambda A: A.rescale_col(0, 0),
    "add_multiple_of_row": lambda A: A.add_multiple_of_row(0, 1, 1),
    "add_multiple_of_column": lambda A: A.add_multiple_of_column(0, 1, 1),
    "set_row": lambda A: A.set_row(0, [1, 1, 1]),
    "set_column": lambda A: A.set_column(0, [1, 1, 1]),
    "set_row_to_multiple_of_row": lambda A: A.set_row_to_multiple_of_row(0, 1, 1),
    "set_col_to_multiple_of_col": lambda A: A.set_col_to_multiple_of_col(0, 1, 1),
    "set_block": lambda A: A.set_block(0, 0, matrix(A.base_ring(), [[1]])),
    "echelonize": lambda A: A.echelonize(),
}


def rebuilt(A):
    """A matrix with the entries of ``A``, read past every cache."""
    m, n = A.dimensions()
    return matrix(A.base_ring(), m, n, [A[i, j] for i in range(m) for j in range(n)])


@pytest.fixture
def eliminations(monkeypatch):
    """The list of the default eliminations done so far."""
    done, eliminate = [], cache.eliminate
    monkeypatch.setattr(cache, "eliminate", lambda *args: done.append(1) or eliminate(*args))
    return done


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(("name", "size"), [*((name, 4) for name in ROUTES), ("GF(7)", 70)])
def test_the_default_elimination_is_done_once(name, size, sparse, rng, eliminations):
    A = matrix(sample(RINGS[name], size, size, rng, rank=3), sparse=sparse)
    A.rank_profile_matrix(), A.leu(), A.row_rank_profile(2), A.pluq(), A.generalized_bruhat()
    A.set_immutable()
    A.pluq(search="lexicographic"), A.column_rank_profile()
    assert len(eliminations) == 1


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
def test_no_mutator_leaves_a_stale_answer(name, sparse):
    for mutator, mutate in MUTATORS.items():
        if mutator == "echelonize" and not RINGS[name].is_field():
            continue
        A = matrix(RINGS[name], [[0, 1, 1], [1, 1, 0], [0, 0, 0]], sparse=sparse)
        before = A.pluq()
        factors = tuple(rebuilt(A).pluq())
        A.dict(), A.list()  # Sage caches these too
        mutate(A)
        assert tuple(A.pluq()) == tuple(rebuilt(A).pluq()) != factors, mutator
        assert tuple(before) == factors, mutator


@pytest.mark.parametrize("name", ["GF(2)", "GF(7)", "GF(2^64-59)", "GF(4)", "GF(2^127-1)"])
def test_add_to_entry_anywhere_in_a_larger_matrix(name, rng, eliminations):
    A = sample(RINGS[name], 66, 67, rng, rank=3)
    for step in range(1, 6):
        before = A.pluq()
        assert A.pluq() == before and len(eliminations) == step
        A.add_to_entry(rng.randrange(66), rng.randrange(67), 1)
    assert A.pluq() == rebuilt(A).pluq() != before


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
@pytest.mark.parametrize("mutator", ["item", "add_to_entry"])
def test_a_change_during_the_elimination_is_not_missed(name, sparse, mutator, monkeypatch):
    """The change comes as from another thread, between the elimination and its caching."""
    A, eliminate = matrix(RINGS[name], 2, 2, sparse=sparse), cache.eliminate

    def then_change(*args):
        result = eliminate(*args)
        MUTATORS[mutator](A)
        return result

    with monkeypatch.context() as patch:
        patch.setattr(cache, "eliminate", then_change)
        assert A.pluq().rank() == 0
    assert A.pluq().rank() == 1


@pytest.mark.parametrize("size", [3, 70])
def test_cling(size):
    A = matrix(GF(4, "a"), size, size)
    assert A.pluq().rank() == 0
    A.cling(matrix(GF(2), size, size, 1), matrix(GF(2), size, size))
    assert A.pluq().rank() == size


@pytest.mark.parametrize("name", ROUTES)
def test_input_is_unchanged_and_results_are_fresh(name, rng):
    A = sample(RINGS[name], 4, 4, rng, rank=4)
    A.subdivide(1, 2)
    A.set_immutable()
    original, F = rebuilt(A), A.pluq()

    def results():
        forms = [F.inverse(), F.row_echelon_form(), F.column_echelon_form(), F.solve_left(A)]
        factors = [*A.leu(), *A.bruhat(), *A.generalized_bruhat(), *A.plu(), *A.lup(), *F]
        return [A.rank_profile_matrix(), F.pivoting_matrix(), *forms, *factors]

    first = results()
    expected = [rebuilt(M) for M in first]
    for M in first:
        M[0, 0] += 1
    assert results() == expected
    assert original == A and A.subdivisions() == ([1], [2])


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda A: pickle.loads(pickle.dumps(A))]
)
def test_copies_do_not_share_an_answer(duplicate):
    A = matrix(GF(7), [[0, 1], [1, 1]])
    A.pluq()
    B = duplicate(A)
    B.add_to_entry(0, 0, 2)
    assert ones(B.rank_profile_matrix()) == [(0, 0), (1, 1)]
    assert ones(A.rank_profile_matrix()) == [(0, 1), (1, 0)]


def test_a_saved_matrix_loads_without_the_package(rng):
    matrices = [sample(RINGS[name], 3, 4, rng, rank=2) for name in ROUTES]
    matrices += [matrices[1].sparse_matrix(), sample(GF(7), 70, 70, rng, rank=2)]
    for A in matrices:
        A.leu(), A.pluq()
    saved = pickle.dumps(matrices)
    assert not any("sage_rpm" in str(argument) for _, argument, _ in pickletools.genops(saved))
    start = "sage.all" if "sage.all" in sys.modules else "sage.all__sagemath_modules"
    script = (
        f"import pickle, sys; sys.modules['sage_rpm'] = None; import {start}\n"
        "print({A.rank() for A in pickle.load(sys.stdin.buffer)})"
    )
    child = subprocess.run([sys.executable, "-c", script], input=saved, capture_output=True)
    assert child.stdout.split()[-1:] == [b"{2}"], child.stderr


def pivots_of(A):
    return list(A.__copy__().pluq().pivots())


def test_forked_children_and_threads_compute_right(rng):
    cases = [planted(RINGS[name], 20, 25, 9, rng) for name in ("GF(2)", "GF(9)", "QQ")]
    cases.append(planted(GF(131071), 200, 260, 100, rng))
    matrices, expected = zip(*cases)
    threads = sage_rpm.num_threads()
    sage_rpm.set_num_threads(2)
    try:
        assert tuple(map(pivots_of, matrices)) == expected
        results = parallel(ncpus=2)(lambda k: matrices[k].__copy__().pluq())(list(range(4)))
        assert {k: list(F.pivots()) for ((k,), _), F in results} == dict(enumerate(expected))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert tuple(pool.map(pivots_of, matrices)) == expected
        with ThreadPoolExecutor(4) as pool:
            shared = pool.map(lambda A: list(A.pluq().pivots()), matrices * 3)
            assert tuple(shared) == expected * 3
    finally:
        sage_rpm.set_num_threads(threads)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the modes have these numbers on x86")
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00], ids=["down", "up", "to zero"])
def test_the_rounding_mode_changes_nothing_and_is_kept(mode, rng):
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    cases = []
    for p in 251, 2**31 - 1, 2**61 - 1, 0:
        R = sage_rpm.random_rank_profile_matrix(GF(p) if p else ZZ, 300, 300, 150)
        cases.append((sage_rpm.random_matrix_with_rank_profile_matrix(R), R))

    def outcomes():
        libm.fesetround(mode)
        return [A.rank_profile_matrix() == R for A, R in cases], libm.fegetround()

    assert in_child(outcomes) == ([True] * 4, mode)
