"""The answers from pivots that are chosen for sparsity are those of the dense matrix."""

from __future__ import annotations

import resource
from collections.abc import Iterator
from random import Random
from typing import Any

import filling_workloads as make
import pytest
import sparse_workloads
from isolation import in_child, linux_only, process_status
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from samples import RINGS
from test_interrupt import assert_stops

from sage_rpm import linalg
from sage_rpm._native import core

K = GF(32003)
KINDS = {
    "arrow": lambda ring: make.arrow(ring, 70),
    "sprinkled": lambda ring: make.sprinkled(ring, 70),
    "grid": lambda ring: make.shuffled(make.grid(ring, 64)),
    "votes": lambda ring: make.votes(ring, 90),
    "unimodular": lambda ring: make.unimodular(ring, 70),
    "wide": lambda ring: make.arrow(ring, 70)[:65],
    "simplex": lambda ring: make.shuffled(sparse_workloads.simplex(ring, 8)),
}


def answers(A: Any) -> Iterator[Any]:
    yield from (linalg.rank(A), linalg.pivots(A), linalg.pivot_rows(A), linalg.rref(A))
    yield from (A.row_rank_profile(A.nrows() // 2), A.column_rank_profile(ncols=A.ncols() // 2))
    yield linalg.solve_right(A, A.column(1) + A.column(-1))
    yield linalg.solve_left(A, A[-3:])
    try:
        yield linalg.solve_right(A, vector(A.base_ring(), range(A.nrows())))
    except ValueError:
        yield None
    if A.base_ring() is not ZZ:
        yield linalg.right_kernel_matrix(A, basis="echelon")
        yield linalg.left_kernel_matrix(A, basis="echelon")
        yield linalg.right_kernel_matrix(A, basis="pivot")
    if A.is_square():
        determinant = linalg.determinant(A)
        yield determinant
        yield determinant and linalg.inverse(A)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "name", ["GF(2)", "GF(131071)", "GF(2^127-1)", "GF(4)", "GF(9)", "ZZ", "QQ"]
)
def test_answers_are_those_of_the_dense_matrix(kind: str, name: str) -> None:
    ring = RINGS[name]
    S = KINDS[kind](ring).__copy__()
    if name in ("GF(4)", "GF(9)", "QQ"):
        for j in range(0, S.ncols(), 7):
            S.rescale_col(j, ring(2) / (j + 3) if name == "QQ" else ring.gen())
    before = S.dict()
    assert list(answers(S)) == list(answers(S.dense_matrix()))
    assert S.dict() == before


@pytest.mark.parametrize("ring", [K, ZZ])
def test_profiles_of_large_matrices_are_those_of_the_pivots(ring: Any) -> None:
    dependent = make.sprinkled(ring, 900)
    for i in 100, 500, 899:
        dependent[i] = dependent[i - 7] - 2 * dependent[i // 2]
    for S in dependent, make.votes(ring, 800), make.arrow(ring, 300)[1:]:
        F = S.change_ring(K if ring is K else GF(8388593)).dense_matrix().pluq()
        assert S.row_rank_profile() == F.row_rank_profile()
        assert S.column_rank_profile() == F.column_rank_profile()
        assert linalg.rank(S) == linalg.rank(S.__copy__(), proof=False) == F.rank()


@pytest.mark.parametrize("name", ["GF(2)", "GF(7)", "GF(2^127-1)", "GF(4)", "GF(9)", "ZZ", "QQ"])
def test_symmetric_factors_are_those_of_the_dense_matrix(name: str, rng: Random) -> None:
    ring = RINGS[name]
    for size in 0, 1, 2, *[9] * 12, 40, 40, 200 if ring.is_finite() else 50:
        S = matrix(ring, size, size, sparse=True)
        for _ in range(rng.randint(size // 2, 2 * size)):
            i, j = rng.randrange(size), rng.randrange(size)
            S[i, j] = S[j, i] = rng.randint(1, 5) + rng.randint(0, 1) * ring.gen()
        expected, found = S.dense_matrix().ldlt(), S.ldlt()
        assert found == expected and all(M.is_sparse() for M in found)
        forced = core.load_sparse(S).ldlt(False)
        assert forced and tuple(M.to_sage(found[0].parent()) for M in forced) == expected
    for misfit in matrix(ring, 2, 2, {(0, 1): 1}), matrix(ring, 2, 3, {}):
        with pytest.raises(ValueError, match="symmetric"):
            misfit.ldlt()


def test_a_kept_profile_is_checked_and_is_not_saved() -> None:
    S = matrix(K, 3, 3, {(1, 0): 1, (2, 2): 1})
    assert S.row_rank_profile() == loads(dumps(S)).row_rank_profile() == (1, 2)
    S.add_to_entry(0, 0, 1)
    assert S.row_rank_profile() == (0, 2) and S.pluq().pivots() == ((0, 0), (2, 2))


def test_long_solutions_and_determinants_over_the_integers(rng: Random) -> None:
    S = make.grid(ZZ, 400)
    S[3, 5] = 3**200
    B = matrix(ZZ, 400, 3, [rng.randrange(-99, 99) for _ in range(1200)])
    assert S.dense_matrix() * linalg.solve_right(S, B).dense_matrix() == B
    S[3, 5] = 0
    assert linalg.determinant(S) == S.dense_matrix().determinant()


@linux_only
def test_memory_follows_the_fill() -> None:
    arrow, filling = make.arrow(K, 30000), make.sprinkled(K, 40000, 4)

    def under_a_cap() -> tuple[int, str]:
        resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + 6 * 10**7,) * 2)
        rank = linalg.rank(arrow)
        with pytest.raises(MemoryError) as error:
            linalg.determinant(filling)
        return int(rank), str(error.value)

    rank, message = in_child(under_a_cap)
    corner = arrow[0, 0] - sum(arrow[0, k] * arrow[k, 0] / arrow[k, k] for k in range(1, 30000))
    assert rank == 29999 + bool(corner) and "MB needed" in message


def test_long_work_stops() -> None:
    storage = core.load_sparse(make.sprinkled(GF(2**61 - 1), 40000, 4))
    assert_stops(storage.determinant)
    grid = core.load_sparse(make.grid(ZZ, 10000))
    side = core.load_sparse(matrix(ZZ, 10000, 1, range(10000)))
    assert_stops(lambda: grid.solve(side))
