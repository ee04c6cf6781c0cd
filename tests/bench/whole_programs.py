"""Sections on linalg and accelerate(): programs that do not mention sage_rpm, and tiny calls."""

import pickle
import time
from copy import copy
from functools import partial

import sage.all as sage
from isolation import in_child
from report import VERDICT, Table, at_least, milliseconds, progress
from timing import best_times, seconds_of

import sage_rpm
from sage_rpm import linalg


def uniform(ring, m, n, **keywords):
    return sage.random_matrix(ring, m, n, **keywords)


def reed_solomon(n):
    K = sage.GF(3**6, "a")
    G = sage.codes.GeneralizedReedSolomonCode(K.list()[1 : n + 1], n // 2).generator_matrix()

    def run():
        C = sage.LinearCode(copy(G))
        dual = C.dual_code().generator_matrix()
        return C.systematic_generator_matrix(), C.information_set(), dual

    return run


def subspaces(ring, share, n):
    def vectors():
        if ring is sage.QQ:
            return uniform(sage.ZZ, int(share * n), n, x=-7, y=8).change_ring(ring)
        return uniform(ring, int(share * n), n)

    A, B = vectors(), vectors()

    def run():
        U, V = A.row_space(), B.row_space()
        return U.intersection(V).basis_matrix(), (U + V).basis_matrix()

    return run


def hecke(level):
    return lambda: sage.ModularSymbols(level, 2).cuspidal_subspace().hecke_matrix(2)


def big_prime(n):
    K = sage.GF(2**255 - 19)
    A, B, b = uniform(K, n, n), uniform(K, n, n), sage.random_vector(K, n)
    return lambda: (~A, A * B, A.solve_right(b), A.det())


def word_prime(n):
    A = uniform(sage.GF(2**31 - 1), n, n * 23 // 20)

    def run():
        square = A * A.transpose()
        return square, square.det(), A.right_kernel().basis_matrix(), A.extended_echelon_form()

    return run


def bits(n):
    A = uniform(sage.GF(2), n, n + n // 60)
    B = A.transpose()
    return lambda: (copy(A).rref(), copy(A).right_kernel_matrix(), A * B, copy(A).rank())


def tiny(count):
    rings = sage.GF(2), sage.GF(7), sage.ZZ, sage.QQ
    matrices = [uniform(ring, 4, 4) for ring in rings for _ in range(count)]
    for A in matrices[::count]:  # what Sage loads on first use is not timed
        copy(A).rank(), copy(A).det(), copy(A).rref(), A * A
    return lambda: [(A.rank(), A.det(), A.rref(), A * A)[:2] for A in matrices]


def homology(n):
    X = sage.simplicial_complexes.ChessboardComplex(n, n + 1)
    C = X.chain_complex(base_ring=sage.GF(3))
    return lambda: C.betti()


def modular_forms(level):
    return lambda: [f.list() for f in sage.CuspForms(level, 4).q_expansion_basis(30)]


def goppa(n):
    K = sage.GF(2**10, "a")
    C = sage.codes.GeneralizedReedSolomonCode(K.list()[1 : n + 1], n - n // 16)
    return lambda: sage.codes.SubfieldSubcode(C, sage.GF(2)).generator_matrix()


def spanning_trees(n):
    G = sage.graphs.Grid2dGraph(n, n)
    return lambda: (G.spanning_trees_count(), G.effective_resistance((0, 0), (n - 1, n - 1)))


def symmetric_functions(n):
    functions = sage.SymmetricFunctions(sage.QQ)
    return lambda: ~functions.schur().transition_matrix(functions.power(), n)


# A description, a function from a size to the program, the size, a small one, and the floor.
PROGRAMS = [
    ("Reed-Solomon [700, 350], GF(3^6)", reed_solomon, 700, 40, 25),
    ("two row spaces, 55 in QQ^80", partial(subspaces, sage.QQ, 55 / 80), 80, 32, 10),
    ("ModularSymbols(5077), T_2", hecke, 5077, 389, 2),
    ("150 x 150, GF(2^255-19)", big_prime, 150, 20, 30),
    ("200 x 230, GF(2^31-1)", word_prime, 200, 20, 100),
    (
        "two row spaces, 300 in GF(65521)^450",
        partial(subspaces, sage.GF(65521), 2 / 3),
        450,
        99,
        0.9,
    ),
    ("6000 x 6100, GF(2)", bits, 6000, 600, 1.2),
    ("8000 matrices of 4 x 4", tiny, 2000, 20, 0.85),
    ("Betti numbers, chessboard 6 x 7, GF(3)", homology, 6, 3, None),
    ("CuspForms(97, 4), q-expansions", modular_forms, 97, 20, None),
    ("binary subcode of [400, 375], GF(2^10)", goppa, 400, 64, None),
    ("trees and resistance, 16 x 16 grid", spanning_trees, 16, 5, None),
    ("inverse of Schur to power sums, degree 15", symmetric_functions, 15, 6, None),
]


def run_once(make, size, on):
    """Run in a child, so that Sage has cached nothing of an earlier run."""
    sage.set_random_seed(0)
    program = make(size)
    sage_rpm.accelerate(on)
    start = time.perf_counter()
    result = program()
    return time.perf_counter() - start, pickle.dumps(result)


def programs(options):
    table = Table("program:-42", "without, ms:11", "with, ms:9", *VERDICT)
    for description, make, size, small, floor in PROGRAMS:
        progress(description)
        results = {}

        def timer(on, make=make, size=small if options.n else size, results=results):
            seconds, results[on] = in_child(run_once, make, size, on, seconds=600)
            return seconds

        times = best_times([partial(timer, False), partial(timer, True)], options.seconds)
        if pickle.loads(results[False]) != pickle.loads(results[True]):
            raise AssertionError(f"{description}: the results differ")
        verdict = at_least(times[0] / times[1], None if options.n else floor)
        table.row(description, *map(milliseconds, times), *verdict)


def tiny_linalg(options):
    names = "rank", "determinant", "rref", "inverse"
    print("Each cell has our time and Sage's.")
    table = Table("ring:-6", "n:3", *(f"{name}, us:15" for name in names))
    for label, ring in (
        ("GF(2)", sage.GF(2)),
        ("GF(7)", sage.GF(7)),
        ("ZZ", sage.ZZ),
        ("QQ", sage.QQ),
    ):
        for n in 4, 10:
            A = next(M for M in iter(partial(uniform, ring, n, n), None) if copy(M).det())

            def timer(call, A=A):
                return lambda: seconds_of(list, map(call, [copy(A) for _ in range(100)])) * 1e4

            cells = []
            for name in names:
                timers = timer(getattr(linalg, name)), timer(getattr(type(A), name))
                cells.append("{:.1f} / {:.1f}".format(*best_times(timers, options.seconds / 20)))
            table.row(label, n, *cells)
