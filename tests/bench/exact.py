"""Sections on ZZ, QQ, number fields and polynomials: each answer beside Sage's own method."""

import math
import random
from copy import copy
from operator import methodcaller

from fields import with_limit
from report import VERDICT, Table, at_least, milliseconds, progress
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, QuadraticField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from timing import best_times, seconds_of
from workloads import SEED, half_rank

RANDOM = random.Random(SEED)


def right_side(A):
    return vector(ZZ, range(1, A.nrows() + 1))


def same_row_space(ours, sages):
    return ours.rref() == sages.change_ring(QQ).rref()


# name: our call, Sage's, and whether the two results agree
ANSWERS = {
    "solve_right": (
        lambda A: A.pluq().solve_right(right_side(A)),
        lambda A: A.solve_right(right_side(A)),
    ),
    "determinant": (lambda A: A.pluq().determinant(), methodcaller("determinant")),
    "kernel": (
        lambda A: A.pluq().right_kernel_matrix(),
        methodcaller("right_kernel_matrix", basis="computed"),
        same_row_space,
    ),
    "rref": (lambda A: A.pluq().row_echelon_form(reduced=True), methodcaller("rref")),
    "inverse": (lambda A: A.pluq().inverse(), methodcaller("inverse")),
    "leu": (
        methodcaller("leu"),
        methodcaller("LU", pivot="nonzero"),
        lambda ours, sages: math.prod(ours) == math.prod(sages),
    ),
    "pivots": (methodcaller("column_rank_profile"), methodcaller("pivots")),
    "rank": (methodcaller("rank_profile_matrix"), methodcaller("rank"), lambda R, r: R.rank() == r),
    "rank, no proof": (lambda A: A.pluq(proof=False).rank(), methodcaller("rank")),
}


def numbers(bits):
    return lambda: ZZ(RANDOM.getrandbits(bits + 1) - 2**bits)


def filled(ring, m, n, entry, rank=None):
    if rank is not None:
        return filled(ring, m, rank, entry) * filled(ring, rank, n, entry)
    return matrix(ring, m, n, [entry() for _ in range(m * n)])


def nullity_one(ring, n, entry):
    """Every row but one is random, and that is a combination of all the others."""
    A = filled(ring, n - 1, n, entry)
    return A.stack(filled(ring, 1, n - 1, numbers(1)) * A)


def fractions(bits):
    return lambda: numbers(bits)() / RANDOM.randint(1, 2**bits)


def compare(options, cases):
    """A case is an answer, a description, a function from size to matrix, a size and a floor."""
    print(
        f"Each time is of the whole call, with pluq(). Sage is stopped after {options.limit:g} s."
    )
    table = Table("answer:-14", "matrix:-38", "n:4", "ours, ms:9", "Sage, ms:9", *VERDICT)
    for answer, description, make, own_size, floor in cases:
        size = min(options.n[0], own_size) if options.n else own_size
        progress(f"{answer}, {description}")
        RANDOM.seed(SEED)
        try:
            A = make(size)
        except ImportError as error:
            table.row(answer, description, size, "", f"skipped: no {error.name}")
            continue
        ours, theirs, *agree = ANSWERS[answer]
        copies = 200 if size < 13 and description == "ZZ, 7 bits" else 1

        def timer(call, A=A, copies=copies):
            return lambda: seconds_of(list, map(call, [copy(A) for _ in range(copies)])) / copies

        times = best_times([timer(ours), with_limit(timer(theirs), options.limit)], options.seconds)
        finished = times[1] < math.inf
        if finished and not (agree[0] if agree else lambda x, y: x == y)(ours(A), theirs(copy(A))):
            raise AssertionError(f"{answer} differs from Sage's in {A.parent()}")
        ratio, *verdict = at_least(
            min(times[1], options.limit) / times[0], floor if size == own_size else None
        )
        cells = (milliseconds(times[1]), ratio) if finished else ("stopped", f"> {ratio}")
        table.row(answer, description, size, milliseconds(times[0]), *cells, *verdict)


def square(bits, ring=ZZ, entries=numbers):
    return lambda n: filled(ring, n, n, entries(bits))


def shaped(rows, cols, bits, ring=QQ):
    return lambda n: filled(ring, int(rows(n)), int(cols(n)), numbers(bits))


def hilbert(n):
    return matrix(QQ, n, n, lambda i, j: 1 / QQ(i + j + 1))


def few_long_entries(n):
    places = ((i, RANDOM.randrange(n)) for i in range(n) for _ in range(2))
    return matrix(QQ, n, n, {place: numbers(10000)() for place in places}, sparse=False)


def integers(options):
    def singular(ring, bits):
        return lambda n: nullity_one(ring, n, numbers(bits))

    compare(
        options,
        [
            ("solve_right", "ZZ, 7 bits", square(7), 250, 1),
            ("determinant", "ZZ, 7 bits", square(7), 300, 1),
            ("kernel", "QQ, n x (n + 3), 4 bits", shaped(int, lambda n: n + 3, 4), 280, 1),
            ("rref", "QQ, (n + 40) x n, 7 bits", shaped(lambda n: n + 40, int, 7), 90, 1),
            ("rref", "QQ, n x 2n, 7 bits", shaped(int, lambda n: 2 * n, 7), 120, 1),
            ("inverse", "ZZ, 7 bits", square(7), 120, 1),
            ("inverse", "Hilbert's", hilbert, 90, 1),
            ("inverse", "ZZ, 7 bits", square(7), 15, 1),
            ("pivots", "QQ, rank n - 1, 7 bits", singular(QQ, 7), 700, 1),
            ("pivots", "QQ, L R U of rank n/2", lambda n: half_rank(QQ, n).matrix, 200, 1),
            ("rank", "ZZ, 7 bits", square(7), 4, 0.25),
            ("rank, no proof", "ZZ, 7 bits", square(7), 700, 1),
            ("rank, no proof", "ZZ, rank n - 1, 7 bits", singular(ZZ, 7), 700, 1),
            (
                "rank, no proof",
                "ZZ, L R U of rank n/2",
                lambda n: half_rank(QQ, n).matrix.change_ring(ZZ),
                200,
                1,
            ),
        ],
    )


def extremes(options):
    tall, wide = shaped(lambda n: 10 * n, int, 7), shaped(int, lambda n: 10 * n, 7)
    cases = [
        (answer, description, make, size, 1)
        for description, make, size in [
            ("ZZ, 1000 bits", square(1000), 40),
            ("ZZ, 1000 bits", square(1000), 6),
            ("QQ, random denominators of 7 bits", square(7, QQ, fractions), 60),
            ("ZZ, 7 bits", square(7), 30),
            ("ZZ, 7 bits", square(7), 12),
            ("ZZ, 7 bits", square(7), 4),
        ]
        for answer in ("solve_right", "determinant", "inverse")
    ]
    cases += [
        (answer, description, make, size, 1)
        for description, make, size in [
            ("QQ, 10n x n, 7 bits", tall, 60),
            ("QQ, n x 10n, 7 bits", wide, 60),
            ("QQ, rank n - 1, 1000 bits", lambda n: nullity_one(QQ, n, numbers(1000)), 30),
            ("QQ, rank n/2, 7 bits", lambda n: filled(QQ, n, n, numbers(7), n // 2), 200),
            ("QQ, rank n - 1, denominators", lambda n: nullity_one(QQ, n, fractions(7)), 60),
        ]
        for answer in ("pivots", "rref", "kernel")
    ]
    cases += [("leu", f"ZZ, {bits} bits", square(bits), n, 1) for bits, n in [(7, 4), (100, 24)]]
    cases += [
        ("leu", "Hilbert's", hilbert, 90, 1),
        ("pivots", "QQ, 2 entries of 10^4 bits in a row", few_long_entries, 40, 1),
    ]
    compare(options, cases)


def combinations(ring, basis, bound=3):
    return lambda: sum((RANDOM.randint(-bound, bound) * x for x in basis), ring.zero())


def rings(options):
    def over(make_ring, degree, deficiency=None):
        def make(n):
            ring = make_ring()
            entry = combinations(ring, [ring.gen() ** k for k in range(degree)])
            return filled(ring, n, n, entry, deficiency and n - n // deficiency)

        return make

    def variables(n):
        return matrix(n, n, PolynomialRing(QQ, n * n, "x").gens())

    def circle(n):
        x, y = QQ["x,y"].gens()
        ring = x.parent().quotient(x * x + y * y - 1)
        ring.fraction_field()
        return filled(ring, n, n, combinations(ring, [1, *ring.gens()]))

    def vandermonde(n):
        t = LaurentPolynomialRing(QQ, "t").gen()
        return matrix(n, n, lambda i, j: t ** ((i - 1) * j))

    cyclotomic, quadratic = (lambda: CyclotomicField(9)), (lambda: QuadraticField(5))
    compare(
        options,
        [
            ("pivots", "Q(zeta9), coefficients in -3..3", over(cyclotomic, 6), 32, 3),
            ("pivots", "Q(sqrt5), rank 5n/6", over(quadratic, 2, 6), 60, 10),
            ("rank", "GF(101)[x], rank 5n/6, degree 4", over(lambda: GF(101)["x"], 3, 6), 60, 20),
            ("determinant", "distinct variables", variables, 7, 0.5),
            ("determinant", "QQ[x,y]/(x^2+y^2-1), linear", circle, 7, 0.5),
            ("inverse", "Vandermonde, Laurent polynomials", vandermonde, 4, 0.5),
            ("rank", "QQ[x], rank 5n/6, degree 4", over(lambda: QQ["x"], 3, 6), 12, 1),
            ("determinant", "GF(101)[x], degree 4", over(lambda: GF(101)["x"], 5), 20, 1),
            ("inverse", "QQ[x], degree 2", over(lambda: QQ["x"], 3), 8, 1),
            ("determinant", "Q(sqrt5)", over(quadratic, 2), 40, 1),
            ("inverse", "Q(sqrt5)", over(quadratic, 2), 40, 1),
            ("inverse", "Q(zeta9), coefficients in -3..3", over(cyclotomic, 6), 16, 1),
        ],
    )
