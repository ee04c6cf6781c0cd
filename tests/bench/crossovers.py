"""The section that measures the table in sage_rpm/linalg/_measured.py, on this Sage."""

import math
import operator
import random
import time
from contextlib import nullcontext, suppress
from copy import copy
from functools import partial
from itertools import product

from report import progress
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.rational_field import QQ

import sage_rpm
from sage_rpm.linalg import _families, _sizes

LADDER = 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048, 4096
# Once a call takes this long and has not won, it is left to Sage at every size.
LONGEST_SECONDS = 0.1
TIE = 0.8
RANDOM = random.Random(0)
CUBIC = NumberField(QQ["x"]([-2, 0, 0, 1]), "a")

# The rings of each family. A size must win over all of them.
RINGS = {
    "GF(2)": [GF(2)],
    "GF(2^k)": [GF(4, "a"), GF(256, "a")],
    "GF(p)": [GF(7), GF(65521)],
    "word GF(p)": [GF(2**31 - 1), GF(2**61 - 1)],
    "large GF(p)": [GF(2**255 - 19)],
    "small GF(q)": [GF(9, "a"), GF(3**6, "a")],
    "large GF(q)": [GF(2**20, "a"), GF(3**20, "a")],
    "ZZ": [ZZ],
    "QQ": [QQ],
    "number field": [QuadraticField(5), CUBIC],
    "cyclotomic": [CyclotomicField(3), CyclotomicField(7)],
    "polynomials": [GF(101)["x"], QQ["x"].fraction_field()],
    "sparse GF(p)": [GF(2), GF(32003)],
    "sparse GF(q)": [GF(2**31 - 1), GF(9, "a")],
    "sparse ZZ": [ZZ],
    "sparse QQ": [QQ],
    "sparse number field": [CUBIC],
}
# For each column: the call, and the widths of its matrices, from their height.
SQUARE, WIDE = [lambda n: n], [lambda n: n + 1, lambda n: 2 * n]
COLUMNS = {
    "rank": ("rank", SQUARE + WIDE[1:]),
    "pivots": ("pivots", SQUARE + WIDE[1:]),
    "rref": ("rref", SQUARE + WIDE[1:]),
    "kernel": ("right_kernel_matrix", WIDE),
    "solve": ("solve_right", SQUARE),
    "determinant": ("determinant", SQUARE),
    "inverse": ("inverse", SQUARE),
    "product": ("product", SQUARE),
}
NO_ENGINE = {
    "ZZ": ("kernel",),
    "polynomials": ("product",),
    "sparse ZZ": ("kernel",),
}


def entry(ring, bits):
    if ring.is_finite():
        return ring.random_element()
    numbers = [RANDOM.randint(-(2**bits), 2**bits) for _ in range(2)]
    return ring(numbers[0] if ring in (ZZ, QQ) else numbers[0] + numbers[1] * ring.gen())


def sample(ring, sparse, is_thin, m, n):
    """A thin matrix has a diagonal, and two more small entries in each row."""
    if is_thin:
        more = {(i, RANDOM.randrange(n)): entry(ring, 1) for i in range(m) for _ in range(2)}
        return matrix(ring, m, n, more | {(i, i): ring.one() for i in range(m)}, sparse=sparse)
    A = matrix(ring, m, n, sparse=sparse)
    if not ring.is_finite() or sparse:
        return A.parent()([entry(ring, 3 if ring is not ZZ else 7) for _ in range(m * n)])
    A.randomize()
    return A


def seconds(name, A, context):
    """The least time of the call on a fresh copy, by this thread's clock."""
    arguments = [vector(A.base_ring(), [1] * A.nrows())] if name == "solve_right" else []
    call = (
        partial(operator.mul, A) if name == "product" else operator.methodcaller(name, *arguments)
    )
    best, spent, calls = math.inf, 0, 0
    with context:
        while calls < 2 or (spent < 0.001 and calls < 8):
            fresh, start = copy(A), time.thread_time()
            with suppress(ValueError, ZeroDivisionError):
                call(fresh)
            taken = time.thread_time() - start
            best, spent, calls = min(best, taken), spent + taken, calls + 1
    return best


def crossover(family, column, is_thin, largest):
    """The first size that wins, if the next does too. A case that is nearly a tie may lose."""
    if column == "solve" and family in _sizes.CANNOT_SOLVE:
        return 1
    name, widths = COLUMNS[column]
    first = None
    for size in (size for size in LADDER[3 * is_thin :] if size <= largest):
        ratios, longest = [], 0
        for ring, width in product(RINGS[family], widths):
            A = sample(ring, family.startswith("sparse"), is_thin, size, width(size))
            if _families.family_of(A) == family and min(ratios, default=1) > TIE:
                sages = seconds(name, A, nullcontext())
                ours = seconds(name, A, sage_rpm.accelerated(always=True))
                ratios.append(sages / ours)
                longest = max(longest, sages, ours)
        wins = bool(ratios) and min(ratios) > TIE and math.prod(ratios) > 1.15 ** len(ratios)
        if wins and (first or longest > LONGEST_SECONDS):
            return first or size
        first = size if wins else None
        if longest > LONGEST_SECONDS:
            break
    return "-"


def crossovers(options):
    print(f"family             |{'|'.join(column.rjust(8) for column in COLUMNS)}")
    usual = _sizes.for_accelerate
    _sizes.for_accelerate = _sizes.for_linalg  # to time what only linalg takes, too
    try:
        for family in RINGS:
            cells = []
            for column in COLUMNS:
                progress(f"{family}, {column}")
                skipped = column in NO_ENGINE.get(family, ())
                largest = min(options.n[0], 6) if options.n else LADDER[-1]
                sizes = (crossover(family, column, thin, largest) for thin in (False, True))
                cells.append(("" if skipped else "{}/{}".format(*sizes)).rjust(max(len(column), 8)))
            progress()
            print(f"{family:19}|{'|'.join(cells)}".rstrip(), flush=True)
    finally:
        _sizes.for_accelerate = usual
