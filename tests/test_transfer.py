"""Entries reach the core and come back unchanged, for every class of matrices and of elements."""

import gc
import sys
import weakref
from functools import cache

import pytest
from core_routes import DEFAULTS, random_elements, to_sage
from isolation import run_python
from oracles import algorithm_1
from sage.arith.misc import next_prime, previous_prime
from sage.matrix.constructor import matrix
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_generic_sparse import Matrix_generic_sparse
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_rpm._native import core

# Where Sage 9 or 10 changes the class of matrices or elements, or the core the width of an entry.
BOUNDARIES = [2**8, 500, 46341, 2**16, 2**23, 94906266, 2**31, 2**32, 2**63, 2**64, 2**128]
PRIMES = [2, 3, *(side(b) for b in BOUNDARIES for side in (previous_prime, next_prime))]


def odd_modulus(p, k):
    """An irreducible polynomial that is not primitive, hence not Conway's."""
    R = GF(p)["x"]
    root = GF(p**k, "z", impl="pari_ffelt").gen()
    cofactor = 2 if p > 2 else ZZ(2**k - 1).trial_division()
    modulus = R((root**cofactor).minimal_polynomial().list())
    assert modulus.degree() == k
    return modulus


def extension(p, k, impl=None, odd=False):
    return lambda: GF(p**k, "a", impl=impl, modulus=odd_modulus(p, k) if odd else None)


RINGS = {f"GF({p})": lambda p=p: GF(p) for p in PRIMES}
RINGS |= {f"Zmod({p})": lambda p=p: Zmod(p) for p in (2, 7, 65521, 2**31 - 1, 2**64 - 59)}
RINGS |= {f"GF(2^{k})": extension(2, k) for k in (2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 130)}
RINGS |= {
    "GF(2^521-1)": lambda: GF(2**521 - 1),
    "GF(7) in Givaro": lambda: GF(7, impl="givaro"),
    "GF(7) by x - 3": lambda: GF(7, "a", modulus=[-3, 1]),
    "residue field": lambda: ZZ.residue_field(ZZ(101)),
    "GF(9)": extension(3, 2),
    "GF(3^10)": extension(3, 10),
    "GF(251^2)": extension(251, 2),
    "GF(3^20)": extension(3, 20),
    "GF(257^3)": extension(257, 3),
    "GF(65537^2)": extension(65537, 2),
    "GF((2^64-59)^2)": extension(2**64 - 59, 2),
    "GF(9) in PARI": extension(3, 2, "pari_ffelt"),
    "GF(2^8) in NTL": extension(2, 8, "ntl"),
    "GF(2^20) in PARI": extension(2, 20, "pari_ffelt"),
    "GF(2^70) in PARI": extension(2, 70, "pari_ffelt"),
    "GF(5^3), not primitive": extension(5, 3, odd=True),
    "GF(2^4), not primitive": extension(2, 4, odd=True),
    "GF(2^8), not primitive": extension(2, 8, odd=True),
    "GF(2^20), not primitive": extension(2, 20, odd=True),
    "GF(3^20), not primitive": extension(3, 20, odd=True),
}


class OwnDense(Matrix_generic_dense):
    """A class that the transfers do not know."""


class OwnSparse(Matrix_generic_sparse):
    pass


def spaces(ring, m, n):
    yield MatrixSpace(ring, m, n)
    yield MatrixSpace(ring, m, n, sparse=True)
    yield MatrixSpace(ring, m, n, implementation="generic")
    yield MatrixSpace(ring, m, n, implementation=OwnDense)
    yield MatrixSpace(ring, m, n, sparse=True, implementation=OwnSparse)
    if type(ring.zero()).__name__ == "IntegerMod_int" and ring.order() < 2**8:
        yield MatrixSpace(ring, m, n, implementation="linbox-float")
        yield MatrixSpace(ring, m, n, implementation="linbox-double")


@cache
def ring_named(name):
    return RINGS[name]()


@pytest.fixture(params=RINGS)
def ring(request):
    return ring_named(request.param)


def entries_for(ring, count):
    special = [ring.zero(), ring.one(), -ring.one(), ring.gen(), ring.zero(), ring.zero()]
    return (special + random_elements(ring, count))[:count][::-1]


def test_every_class_reaches_every_other(ring):
    entries = entries_for(ring, 15)
    for source in spaces(ring, 3, 5):
        A = source(entries)
        storage = core.load(A)
        assert (storage.nrows, storage.ncols) == (3, 5)
        assert storage.diagonal() == entries[::6]
        for target in spaces(ring, 3, 5):
            B = storage.to_sage(target)
            assert B.parent() is target and type(B) is type(target(0)) and B.is_mutable()
            assert B.list() == entries and target(entries) == B
            assert all(x.parent() is ring for x in B.list())
        assert A.list() == entries


def test_entries_mean_the_same_in_the_core(ring):
    """A round trip alone would hide an error that the way back undoes."""
    entries = entries_for(ring, 16)
    A = MatrixSpace(ring, 4, 4, implementation="generic")(entries)
    for space in spaces(ring, 4, 4):
        storage = core.load(space(entries))
        storage.submul(core.load(A), core.load(space(entries)))
        result, expected = storage.to_sage(space).list(), (A - A * A).list()
        assert result == expected
        assert [x * x + x for x in result] == [x * x + x for x in expected]
        assert [hash(x) for x in result] == [hash(x) for x in expected]


def test_empty_shapes(ring):
    for m, n in (0, 0), (0, 3), (3, 0):
        for space in spaces(ring, m, n):
            storage = core.load(space(0))
            assert storage.eliminate(*DEFAULTS) == (0, tuple(range(m)), tuple(range(n)))
            assert storage.is_zero() and storage.diagonal() == []
            for B in storage.to_sage(space), core.sub_permutation(space, [], []):
                assert B.parent() is space and B.list() == [] and B.is_mutable()


def test_direct_paths_pass_their_probes(ring):
    for space in list(spaces(ring, 2, 2))[:3]:
        transfer, elements = core.route(space(0))
        assert transfer not in ("Transfer", "SparseTransfer") and elements != "Elements"


@pytest.mark.parametrize("name", ["GF(2)", "GF(2^4)", "GF(251)", "GF(65521)"])
def test_a_known_name_with_another_layout(name):
    """As a later Sage may have: the probe fails without a crash, and Sage's accessors serve."""
    ring = ring_named(name)
    known = MatrixSpace(ring, 2, 3).element_class
    middle = type("Middle", (Matrix_generic_dense,), {"__slots__": ()})
    slots = {"__module__": known.__module__, "__slots__": ("a", "b", "c")}
    cls = type(known.__name__, (middle,), slots)
    A = cls(MatrixSpace(ring, 2, 3, implementation="generic"), entries_for(ring, 6))
    assert core.route(A)[0] == "Transfer"
    assert to_sage(core.load(A), ring).list() == A.list()


def through_public_methods():
    """Run by a new process, in which the direct paths are turned off."""
    for name in "GF(2)", "GF(251)", "GF(2^521-1)", "GF(2^8)", "GF(9)", "GF(2^17)", "GF(3^20)":
        ring = ring_named(name)
        for space in spaces(ring, 2, 2):
            assert core.route(space(0)) in {
                ("Transfer", "Elements"),
                ("SparseTransfer", "Elements"),
            }
        test_every_class_reaches_every_other(ring)
        test_entries_mean_the_same_in_the_core(ring)
    entries = [0, 2, -(3**90), 5, 1, 2**64, 5, 3, 2**64 - 3**90]
    for ring in ZZ, QQ, GF(7), GF(2**61 - 1):
        for sparse in False, True:
            A = matrix(ring, 3, 3, list(map(ring, entries)), sparse=sparse)
            A = A / 3 if ring is QQ else A
            assert tuple(A.pluq()) == algorithm_1(A)


def test_the_direct_paths_can_be_turned_off():
    code = "import conftest, test_transfer; test_transfer.through_public_methods()"
    result = run_python(code, SAGE_RPM_DIRECT_TRANSFERS="0")
    assert result.returncode == 0, result.stderr
    refusal = run_python("import sage_rpm", SAGE_RPM_DIRECT_TRANSFERS="off").stderr
    assert "SAGE_RPM_DIRECT_TRANSFERS must be one of '0', '1', not 'off'" in refusal


def test_long_permutations():
    A = core.sub_permutation(MatrixSpace(GF(3), 700, 700), range(700), range(699, -1, -1))
    pivots = [core.load(A).eliminate(*DEFAULTS) for _ in range(2)]
    assert pivots == [(700, tuple(range(700)), tuple(range(699, -1, -1)))] * 2


@pytest.mark.parametrize("name", ["GF(2)", "GF(2^2)", "GF(2^3)", "GF(2^8)", "GF(2^9)", "GF(3)"])
def test_rows_that_end_anywhere_in_a_word(name):
    ring = ring_named(name)
    for n in 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129:
        entries = random_elements(ring, 3 * n, seed=n)
        A = matrix(ring, 3, n, entries)
        A.swap_rows(0, 2)
        storage = core.load(A)
        assert to_sage(storage, ring) == A
        assert to_sage(storage, ring, sparse=True).list() == A.list()
        assert to_sage(core.load(A.sparse_matrix()), ring) == A


@pytest.mark.parametrize("p", [2, 251, 65521, 2**31 - 1])
def test_large_outputs(p):
    """Past the sizes at which memory is obtained differently, and runs are cut."""
    ring, n = GF(p), 20000
    row = matrix(ring, 1, n, random_elements(ring, n))
    B = to_sage(core.load(row).take([0] * 60, range(n)), ring)
    assert B[59:] == row == to_sage(core.load(B).take([31], range(n)), ring)
    R = core.sub_permutation(B.parent(), [59, 0], [n - 1, 5])
    assert R[59, n - 1] == R[0, 5] == 1
    R[59, n - 1] = R[0, 5] = 0
    assert core.load(R).is_zero()


@pytest.mark.parametrize(
    "base", [ZZ, QQ, RDF, QQ["x"], Zmod(1), Zmod(6), Zmod(10**6), GF(2), GF(4, "a"), GF(2**61 - 1)]
)
@pytest.mark.parametrize("sparse", [False, True])
def test_sub_permutation(base, sparse):
    space = MatrixSpace(base, 3, 4, sparse=sparse)
    R = core.sub_permutation(space, (2, 0), [ZZ(1), 3])
    assert R.parent() is space and R.is_mutable()
    assert R.list() == space([0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0]).list()
    R[0, 0] = 1
    assert core.sub_permutation(space, [], []).list() == [base.zero()] * 12


def test_entries_that_were_never_coerced():
    ring = GF(2**31 - 1)
    A = MatrixSpace(ring, 1, 4, implementation="generic")(
        [ring(1), -1, ZZ(2**31), Zmod(2**31 - 1)(5)], coerce=False
    )
    assert to_sage(core.load(A), ring).list() == [1, -1, 1, 5]
    with pytest.raises(TypeError):
        core.load(MatrixSpace(ring, 1, 1, implementation="generic")([object()], coerce=False))


@pytest.mark.parametrize("p", [7, 251, 65521, 131071])
@pytest.mark.parametrize("position", [0, 199])
@pytest.mark.parametrize("excess", [0, 65536])
def test_residues_that_were_never_reduced(p, position, excess):
    entries, linbox = [ZZ(p - 1)] * 200, "linbox-float" if p < 256 else "linbox-double"
    entries[position] = ZZ(excess + 1 if excess > p else p + excess)
    with pytest.raises(ValueError, match="not reduced"):
        core.load(MatrixSpace(GF(p), 2, 100, implementation=linbox)(entries, coerce=False))


def test_supported_rings():
    big = GF(next_prime(2**64) ** 2, "a")
    for ring in ZZ, QQ, RDF, Zmod(1), Zmod(6), Zmod(49), Zmod(2**64 + 1), GF(7)["x"], big, None:
        assert not core.supports(ring)
    high = [GF(2**k, "a", modulus="minimal_weight") for k in (512, 513)]
    assert [core.supports(ring) for ring in high] == [True, False]
    with pytest.raises(TypeError, match="modulo 6"):
        core.load(matrix(Zmod(6), 2, 2))


def test_fields_of_one_order_are_kept_apart():
    first, second = ring_named("GF(2^8)"), ring_named("GF(2^8), not primitive")
    a, b = (core.load(matrix(ring, 1, 1, [ring.gen()])) for ring in (first, second))
    with pytest.raises(ValueError):
        to_sage(a, second)
    with pytest.raises(ValueError):
        a.submul(b, b)
    in_ntl = ring_named("GF(2^8) in NTL")
    assert to_sage(a, in_ntl)[0, 0] == in_ntl.gen()


def test_storage_outlives_the_cache_of_rings():
    ring = GF(1009)
    old = core.load(matrix(ring, 1, 1, [3]))
    assert all(core.supports(GF(next_prime(2000 + 50 * k))) for k in range(100))
    new = core.load(matrix(ring, 1, 1, [10]))
    new.submul(old, old)
    assert new.diagonal() == [1]


@pytest.mark.parametrize("name", ["GF(2^521-1)", "GF(9)", "GF(2^17)", "GF(3^20)"])
def test_no_reference_is_leaked(name):
    ring = ring_named(name)
    storage = core.load(matrix(ring, 4, 4, entries_for(ring, 16)))
    counts = []
    for _ in range(3):
        outputs = [storage.to_sage(space) for space in spaces(ring, 4, 4)]
        last = weakref.ref(outputs[-1])
        assert not any(core.load(B).is_zero() for B in outputs)
        del outputs
        gc.collect(1)
        counts.append((sys.getrefcount(ring), sys.getrefcount(ring.zero())))
    assert counts[1] == counts[2] and last() is None


def test_bad_arguments():
    space = MatrixSpace(GF(7), 2, 3)
    a = core.load(space(range(6)))
    for call in (
        lambda: a.eliminate("diagonal", "rotation", "rotation", "auto", 0),
        lambda: a.eliminate("row", "rotation", "rotation", "crout", 0),
        lambda: a.eliminate(*DEFAULTS[:4], -1),
        lambda: a.take([0], [0], "middle"),
        lambda: a.submul(a, a),
        lambda: a.submul(a.take([0], [0]), a.take([0], [0])),
        lambda: a.solve_triangular(a, "left", "lower"),
        lambda: a.to_sage(MatrixSpace(GF(7), 3, 2)),
        lambda: a.to_sage(MatrixSpace(GF(11), 2, 3)),
        lambda: core.sub_permutation(space, [0], []),
        lambda: core.sub_permutation(space, [2], [0]),
        lambda: core.sub_permutation(space, [0], [-1]),
        lambda: core.set_num_threads(0),
        lambda: core.set_num_threads(2**70),
        lambda: core.set_kernel("abacus"),
    ):
        with pytest.raises(ValueError):
            call()
    for call in (
        core.Storage,
        lambda: core.load(None),
        lambda: core.load([[1]]),
        lambda: a.take([0.5], [0]),
        lambda: a.submul(None, None),
        lambda: a.to_sage(GF(7)),
        lambda: core.set_num_threads(1.5),
    ):
        with pytest.raises(TypeError):
            call()
    assert a.to_sage(space) == space(range(6))
