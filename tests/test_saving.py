"""
A saved PLUQ loads, whichever Sage saved it.

Running this file adds the fixture for the current format. A fixture is never rewritten: it
stands for the files that users have saved.
"""

import pickle
import pickletools
from contextlib import suppress
from pathlib import Path

import conftest  # noqa: F401  It starts Sage when this file is run.
import pytest
from isolation import in_child
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.version import version as sage_version
from samples import ALL_RINGS, RINGS, sample
from saved_rings import OTHER_RINGS, example

from sage_rpm._engines import seam
from sage_rpm._saving import state

PORTABLE = {
    **RINGS,
    "GF(25), nameless": GF(25),
    "GF(9), own modulus": GF(9, "i", GF(3)["x"]([1, 0, 1])),
    "GF(9), pari": GF(9, "a", impl="pari_ffelt"),
    "QQ[x,y]": QQ["x,y"],
    "GF(9)(t)": FunctionField(GF(9, "a"), "t"),
    "Frac(QQ[x])": QQ["x"].fraction_field(),
}
FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize("name", [*PORTABLE, "cyclotomic"])
def test_round_trip(name, rng):
    ring = {**ALL_RINGS, **PORTABLE}[name]
    for A in (example(ring), example(ring).sparse_matrix(), matrix(ring, 0, 2)):
        F = A.pluq("column", "transposition")
        G = loads(dumps(F))
        assert G == F and hash(G) == hash(F) and repr(G) == repr(F)
        assert [M.parent() for M in G] == [M.parent() for M in F]
        assert G.right_kernel_matrix() == F.right_kernel_matrix()


@pytest.mark.parametrize("name", PORTABLE)
def test_the_pickle_names_no_class_but_pluq(name):
    saved = pickle.dumps(example(PORTABLE[name]).pluq(), protocol=2)
    named = {argument for code, argument, _ in pickletools.genops(saved) if code.name == "GLOBAL"}
    assert named == {"sage_rpm._pluq PLUQ"}


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol(protocol, rng):
    F = sample(ZZ, 3, 3, rng, rank=2).pluq()
    assert pickle.loads(pickle.dumps(F, protocol)) == F


@pytest.mark.parametrize("name", [*RINGS, "cyclotomic"])
@pytest.mark.parametrize("sparse", [False, True])
def test_every_engine_and_answer_survives(name, sparse, rng):
    ring = ALL_RINGS[name]
    for keywords in {}, {"search": "row"}, {"search": "product"}, {"algorithm": "tile"}:
        A = matrix(sample(ring, 4, 5, rng, rank=3).stack(matrix(ring, 1, 5)), sparse=sparse)
        F = A.pluq(**keywords)
        G = loads(dumps(loads(dumps(F))))
        assert G == F and G.solve_right(A) == F.solve_right(A)
        assert G.left_kernel_matrix() == F.left_kernel_matrix()
    A = matrix(sample(ring, 3, 3, rng, rank=3), sparse=sparse)
    G = loads(dumps(A.pluq()))
    assert (G.determinant(), G.inverse()) == (A.pluq().determinant(), A.pluq().inverse())


@pytest.mark.parametrize("sparse", [False, True])
def test_numbers_of_every_length(sparse):
    edges = [sign * (2**bits + d) for sign in (1, -1) for bits in range(59, 66) for d in (-1, 0)]
    for entries in *([x, 0, 1] for x in edges), [3**200, 0, -1], [1 / ZZ(x) for x in edges]:
        F = matrix(QQ, [entries], sparse=sparse).pluq()
        assert list(loads(dumps(F)))[2].list() == entries


@pytest.mark.parametrize("name", ["ZZ", "GF(7)", "GF(5)[x]", "cubic"])
def test_saving_computes_no_factors(name, rng, monkeypatch):
    F = sample(RINGS[name], 5, 5, rng, rank=4).sparse_matrix().pluq()
    monkeypatch.setattr(seam.Elimination, "factors", None)
    assert loads(dumps(F)).pivots() == F.pivots()


@pytest.mark.parametrize("name", ["GF(2^31-1)", "GF(5)[x]"])
def test_a_huge_sparse_matrix_is_saved_by_its_entries(name):
    A = matrix(RINGS[name], 10**9, 10**9, {(5, 7): 1, (10**8, 3): 2, (5, 3): 3})
    for F in A.pluq(), A.pluq("row"), A.pluq("product"):
        assert len(dumps(F)) < 1000 and loads(dumps(F)).pivots() == F.pivots()


@pytest.mark.parametrize("version", range(1, state.FORMAT_VERSION + 1))
def test_every_format_still_loads(version):
    saved = loads((FIXTURES / f"pluq_format_{version}.sobj").read_bytes())
    assert {"GF(7)", "GF(9)", "QQ"} < set(saved)
    for name, (dense, sparse, *more) in saved.items():
        A = example(PORTABLE[name])
        assert dense == A.pluq() and dense.pivoting_matrix().parent() is A.parent(), name
        assert dense.row_echelon_form(reduced=True) == A.pluq().row_echelon_form(reduced=True)
        assert sparse == A.pluq("column", "transposition"), name
        assert sparse.pivoting_matrix().is_sparse()
        assert all(A.pluq() == F and F.pivoting_matrix().is_sparse() for F in more), name
        assert loads(dumps(dense)).solve_right(A) == A.pluq().solve_right(A), name


def has_fractions(ring):
    with suppress(TypeError):
        return bool(ring.fraction_field()(ring.gen(0)) / 3)
    return False


def fault_in_use(saved, A):
    """Run in a child, since elements whose class does not fit their parent crash Sage."""

    def shown(F):  # Sage cannot compare the elements of some rings with those of their copies
        return [str(M.list()) for M in (*F, F.right_kernel_matrix())]

    try:
        F = pickle.loads(saved)
    except ImportError:  # a modular Sage may lack the class of the ring
        return None
    return None if shown(F) == shown(loads(dumps(F))) == shown(A.pluq()) else shown(F)


@pytest.mark.parametrize("name", OTHER_RINGS)
def test_other_rings(name):
    if not has_fractions(ring := OTHER_RINGS[name]()):
        pytest.skip("this Sage cannot divide in that ring")
    A = example(ring)
    assert in_child(fault_in_use, pickle.dumps(A.pluq()), A) is None
    ring = loads(dumps(A.pluq())).pivoting_matrix().base_ring()
    assert ring is A.base_ring() if name.endswith(("NTL", "generic")) else ring == A.base_ring()


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("other_rings_*")), ids=lambda path: path.stem)
def test_other_rings_as_earlier_releases_saved_them(path):
    """They hold Sage's own pickles, which an older Sage may not read."""
    then, now = path.stem.split("_")[-2:], sage_version.split(".")[:2]
    if [*map(int, then)] > [*map(int, now)]:
        pytest.skip("saved by a later Sage")
    faults = {
        name: in_child(fault_in_use, saved, example(OTHER_RINGS[name]()))
        for name, saved in loads(path.read_bytes()).items()
        if then == now or name != "ZZ[sqrt 5]"  # Sage 10 cannot load an order of Sage 9
        if has_fractions(OTHER_RINGS[name]())
    }
    assert len(faults) > 10 and not {name: fault for name, fault in faults.items() if fault}


if __name__ == "__main__":
    examples = {name: example(ring) for name, ring in PORTABLE.items()}
    decompositions = {
        name: (
            A.pluq(),
            A.sparse_matrix().pluq("column", "transposition"),
            A.sparse_matrix().pluq(),
        )
        for name, A in examples.items()
    }
    with (FIXTURES / f"pluq_format_{state.FORMAT_VERSION}.sobj").open("xb") as file:
        file.write(dumps(decompositions))
