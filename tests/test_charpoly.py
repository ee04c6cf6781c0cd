"""Characteristic and minimal polynomials of planted Frobenius forms. Sage's own are no oracle."""

from copy import copy

import pytest
from core_routes import field, large_storage, to_sage
from differential import described, outcome
from isolation import in_child, linux_only
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, companion_matrix, jordan_block
from sage.misc.randstate import current_randstate, set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from samples import RINGS
from test_interrupt import assert_stops
from test_memory import under_rising_caps

import sage_rpm
from sage_rpm import linalg

OURS = [name for name, ring in RINGS.items() if ring.is_finite() or ring in (ZZ, QQ)]
NAMES = "charpoly", "minpoly"
# Each invariant factor is the one before times a polynomial of that degree, and is repeated.
SHAPES = [], [(1, 1)], [(1, 3)], [(5, 1)], [(1, 2), (2, 2), (3, 1)], [(7, 2)], [(1, 20), (19, 1)]


def planted(ring, shape, nilpotent, rng):
    """Return a matrix, its characteristic polynomial and its minimal one."""
    polynomials = ring["x"]
    blocks, characteristic, minimal = [], polynomials.one(), polynomials.one()
    for degree, copies in shape:
        lower = [0 if nilpotent else ring.random_element() for _ in range(degree)]
        minimal *= polynomials([*lower, 1])
        characteristic *= minimal**copies
        blocks += [companion_matrix(minimal)] * copies
    A = matrix(ring, block_diagonal_matrix(blocks, subdivide=False)) if blocks else matrix(ring, 0)
    for _ in range(3 * A.nrows() if A.nrows() > 1 else 0):
        (i, j), c = rng.sample(range(A.nrows()), 2), ring.random_element() or ring.one()
        A.add_multiple_of_row(i, j, c)
        A.add_multiple_of_column(j, i, -c)
    return A, characteristic, minimal


@pytest.mark.parametrize("name", OURS)
def test_planted_forms(name, rng):
    for k, shape in enumerate(SHAPES * 2):
        A, *expected = planted(RINGS[name], shape, k >= len(SHAPES), rng)
        A = A.sparse_matrix() if k % 2 else A.dense_matrix()
        A.set_immutable()
        before = described(A)
        for method, f in zip(NAMES, expected):
            for proof in (True, False):
                assert described(getattr(linalg, method)(A, proof=proof)) == described(f)
            with sage_rpm.accelerated():
                assert described(getattr(copy(A), method)()) == described(f)
                assert method in str(sage_rpm.acceleration_report())
        assert described(A) == before


@pytest.mark.parametrize("name", ["GF(4)", "GF(9)", "GF(2^127-1)"])
def test_many_vectors_at_once(name, rng):
    A, *expected = planted(RINGS[name], [(1, 50), (39, 2)], False, rng)
    assert [linalg.charpoly(A), linalg.minpoly(A)] == expected


@pytest.mark.parametrize("ring", [ZZ, QQ, GF(3)], ids=str)
def test_jordan_blocks(ring):
    x = ring["x"].gen()
    for size, count in (2, 1), (3, 4), (5, 8), (4, 25):
        A = block_diagonal_matrix([jordan_block(ring(0), size)] * count, sparse=False)
        with sage_rpm.accelerated():
            assert A.characteristic_polynomial() == x ** (size * count)
            assert A.minimal_polynomial() == x**size


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("ring", [GF(2), GF(101), GF(4, "a"), ZZ, QQ, Zmod(6), ZZ["y"]], ids=str)
def test_arguments_and_errors_are_sages(ring, sparse):
    calls = [((), {}), (("t",), {}), ((), {"var": "t"}), ((ZZ["t"].gen(),), {})]
    calls += [(("t", None), {}), (("t",), {"var": "t"}), ((), {"algorithm": "none"})]
    calls += [((), {"other": 1})]
    for rows in [[0, 1], [1, 1]], [[1, 0, 1], [0, 1, 1]]:
        A = matrix(ring, rows, sparse=sparse)
        for name in NAMES:
            for arguments, keywords in calls:
                B = copy(A)
                sages = outcome(getattr(B, name), *arguments, **keywords)
                if sparse and ring is ZZ:  # only the second call minds the variable
                    sages = outcome(getattr(B, name), *arguments, **keywords)
                assert outcome(getattr(linalg, name), A, *arguments, **keywords) == sages
                with sage_rpm.accelerated():
                    assert outcome(getattr(copy(A), name), *arguments, **keywords) == sages
    with pytest.raises(ValueError):
        linalg.charpoly(matrix(QQ, 2, 2), "1")
    with pytest.raises(TypeError):
        linalg.charpoly([[1]])
    with pytest.raises(ValueError, match="proof"):
        linalg.minpoly(matrix(ring, 1, 1), proof="yes")


@pytest.mark.parametrize("ring", [GF(2), GF(101), ZZ, QQ], ids=str)
def test_the_cache_is_sages(ring):
    A, B = (matrix(ring, [[0, 1], [1, 1]]) for _ in range(2))
    f = B.charpoly()
    with sage_rpm.accelerated():
        assert A.charpoly() == f
        assert A.charpoly("t") == f.change_variable_name("t")
        assert [row[2] for row in sage_rpm.acceleration_report()._rows[1:]] == [1]
        assert A._cache == {key: f for key in B._cache if key.startswith("charpoly")}
        A[0, 0] = 1
        assert A.charpoly()[0] == 0


def test_sages_random_state_is_left_alone(rng):
    A = planted(ZZ, [(1, 20)], False, rng)[0]
    A[0, 1] = 2**5000
    set_random_seed(1)
    expected = current_randstate().c_random()
    set_random_seed(1)
    for name in NAMES:
        getattr(linalg, name)(A, proof=False)
        getattr(linalg, name)(A.change_ring(GF(5)))
    assert current_randstate().c_random() == expected


@linux_only
@pytest.mark.parametrize("name", NAMES)
def test_interruption(name, rng):
    ring = field("GF(2^61-1)")
    for n, bits in (6, 3000000), (200, 600):
        A = matrix(ZZ, n, n, [rng.getrandbits(bits) for _ in range(n * n)])
        assert_stops(lambda A=A: getattr(linalg, name)(A))
    A = to_sage(large_storage(ring, 1200), ring)
    assert_stops(lambda: getattr(linalg, name)(A), delay=0.1)


def polynomials_under_caps(over_integers):
    ring = field("GF(131071)")
    A = to_sage(large_storage(ring, 60 if over_integers else 400), ring)
    A = A.change_ring(ZZ) if over_integers else A
    for name in NAMES:
        getattr(linalg, name)(A[:2, :2])
    return under_rising_caps(lambda: (linalg.charpoly(A), linalg.minpoly(A)))


@linux_only
@pytest.mark.parametrize("over_integers", [False, True])
def test_memory(over_integers):
    outcome = in_child(polynomials_under_caps, over_integers)
    assert outcome[1] is True, outcome
