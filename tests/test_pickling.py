"""
A saved PLUQ loads, whichever Sage saved it.

Running this file adds the fixture for the current format. A fixture is never rewritten: it
stands for the files that users have saved.
"""

import pickle
import pickletools
from pathlib import Path

import conftest  # noqa: F401  It starts Sage when this file is run.
import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from samples import ALL_RINGS, RINGS, sample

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


def example(ring):
    """A 3 x 4 matrix of rank 2."""
    x = ring.gen() + 2
    return matrix(ring, [[0, 0, 1, x], [0, 0, x, x * x], [0, 1, x**3, 5]])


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


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(state, "FORMAT_VERSION", 99)
        saved = pickle.dumps(example(QQ).pluq())
    with pytest.raises(ValueError, match="format 99.*upgrade"):
        pickle.loads(saved)


@pytest.mark.parametrize("version", range(1, state.FORMAT_VERSION + 1))
def test_every_format_still_loads(version):
    saved = loads((FIXTURES / f"pluq_format_{version}.sobj").read_bytes())
    assert {"GF(7)", "GF(9)", "QQ"} < set(saved)
    for name, (dense, sparse) in saved.items():
        A = example(PORTABLE[name])
        assert dense == A.pluq() and dense.pivoting_matrix().parent() is A.parent(), name
        assert dense.row_echelon_form(reduced=True) == A.pluq().row_echelon_form(reduced=True)
        assert sparse == A.pluq("column", "transposition"), name
        assert sparse.pivoting_matrix().is_sparse()


if __name__ == "__main__":
    examples = {name: example(ring) for name, ring in PORTABLE.items()}
    decompositions = {
        name: (A.pluq(), A.sparse_matrix().pluq("column", "transposition"))
        for name, A in examples.items()
    }
    with (FIXTURES / f"pluq_format_{state.FORMAT_VERSION}.sobj").open("xb") as file:
        file.write(dumps(decompositions))
