"""The rings and the small random matrices that the tests of the public interface run on."""

from oracles import planted
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField
from sage.rings.rational_field import QQ

# One ring for each route, and for each class of Sage's matrices and elements.
RINGS = {
    "GF(2)": GF(2),
    "GF(7)": GF(7),
    "Zmod(7)": Zmod(7),
    "GF(131071)": GF(131071),
    "GF(2^31-1)": GF(2**31 - 1),
    "GF(2^64-59)": GF(2**64 - 59),
    "GF(2^127-1)": GF(2**127 - 1),
    "GF(4)": GF(4, "a"),
    "GF(9)": GF(9, "a"),
    "GF(2^20)": GF(2**20, "a"),
    "GF(3^20)": GF(3**20, "a"),
    "ZZ": ZZ,
    "QQ": QQ,
    "cubic": NumberField(QQ["x"]([-2, 0, 0, 1]), "a"),
    "ZZ[x]": ZZ["x"],
    "GF(5)[x]": GF(5)["x"],
    "QQ(t)": FunctionField(QQ, "t"),
}
# Sage is slow to multiply the matrices of this last class, so only some tests take it.
ALL_RINGS = {**RINGS, "cyclotomic": CyclotomicField(3)}
# One for each route.
ROUTES = ["GF(2)", "GF(7)", "GF(9)", "ZZ", "QQ", "GF(5)[x]"]


def sample(ring, nrows, ncols, rng, rank=None):
    """A matrix with many zeros and a random rank profile matrix."""
    if rank is None:
        rank = rng.randint(0, min(nrows, ncols))

    def small():
        return ring(rng.randint(-2, 2)) + rng.randint(-1, 1) * ring.gen()

    element = ring.random_element if ring.is_finite() or ring is QQ else small
    return planted(ring, nrows, ncols, rank, rng, element, rng.choice([0.3, 0.7, 1]))[0]


def samples(ring, count, rng, largest=5):
    for _ in range(count):
        yield sample(ring, rng.randint(1, largest), rng.randint(1, largest), rng)
