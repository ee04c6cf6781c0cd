"""The sections on ldlt(), quasiseparable_orders() and stack()."""

import math
from functools import partial, reduce

import peers
from costs import cases
from report import VERDICT, Table, at_least, at_most, milliseconds, power
from sage.matrix.special import random_matrix
from timing import best_times, seconds_of, uncached
from workloads import field, planted, uniform

import sage_rpm
from sage_rpm._native import core


def against(job, matrix, answer, timers, options):
    """The best time of each timer, and then that of FFPACK, which must give the same answer."""
    if options.no_peers:
        return [*best_times(timers, options.seconds), math.inf]
    programs = [f"ffpack_{job}_float", f"ffpack_{job}_double"]
    with peers.Race(programs, matrix, answer, options.output) as race:
        return best_times([*timers, race], options.seconds)


def symmetric(options):
    print("Our times include reading the matrix, and not writing the factors into Sage.")
    columns = "p:8", "n:5", "matrix:-8", "ldlt, ms:9", "pluq, ms:9", "FFPACK, ms:10"
    table = Table(*columns, *VERDICT, *VERDICT)
    for p, n in cases(options, [251, 131071], 2000):
        B = uniform(field(p), n).matrix
        paired = B + B.transpose()
        paired[: n // 2, : n // 2] = 0
        for name, A in ("uniform", B + B.transpose()), ("all pairs", paired):
            timers = [uncached(lambda A: core.load(A).ldlt(), A), uncached(sage_rpm.pluq, A)]
            ours, pluq, peer = against("fsytrf", A, A.pluq().rank(), timers, options)
            verdicts = *at_least(pluq / ours, 1), *at_least(peer / ours, 1.5)
            table.row(power(p), n, name, *map(milliseconds, (ours, pluq, peer)), *verdicts)


def orders(options):
    table = Table("p:8", "n:5", "order:5", "ours, ms:9", "FFPACK, ms:10", *VERDICT)
    for p, n in cases(options, [251, 131071], 2000):
        for order in sorted({1, n // 100 + 1, n // 10, n // 2}):
            A = random_matrix(field(p), n, order) * random_matrix(field(p), order, n)
            found = A.quasiseparable_orders()
            assert max(found) <= order
            timers = [uncached(sage_rpm.quasiseparable_orders, A)]
            ours, peer = against("orders", A, sum(found), timers, options)
            cells = milliseconds(ours), milliseconds(peer), *at_least(peer / ours, 1)
            table.row(power(p), n, max(found), *cells)


def stack(options):
    table = Table("p:8", "n:5", "rows come:-12", "stack, ms:9", "pluq, ms:9", *VERDICT)
    for p, n in cases(options, [131071], 2000):
        A = uniform(field(p), n).matrix
        blocks = [A[n * k // 20 : n * (k + 1) // 20] for k in range(20)]
        in_blocks = partial(reduce, sage_rpm.PLUQ.stack, blocks, A[:0].pluq())
        one_more = partial(A[: n - 1].pluq().stack, A[n - 1 :])
        for name, call, target in ("in 20 blocks", in_blocks, 3), ("one more", one_more, 0.1):
            assert call().pivots() == A.pluq().pivots()
            timers = [partial(seconds_of, call), uncached(sage_rpm.pluq, A)]
            ours, pluq = best_times(timers, options.seconds)
            cells = milliseconds(ours), milliseconds(pluq), *at_most(ours / pluq, target)
            table.row(power(p), n, name, *cells)


def strategies(options):
    table = Table("p:8", "n:5", "matrix:-8", "strategy:-22", "ms:9", "default, ms:11", *VERDICT)
    reverse = {"search": "reverse_lexicographic"}
    others = {
        "product": {"search": "product"},
        "reverse": reverse,
        "row transpositions": {"row_permutation": "transposition"},
        "column transpositions": {**reverse, "column_permutation": "transposition"},
    }
    for p, n in cases(options, [2, 251, 131071], 2000):
        workloads = {"uniform": uniform(field(p), n), "rank n/2": planted(field(p), n, n, n // 2)}
        for kind, (A, _) in workloads.items():
            calls = [partial(sage_rpm.pluq, **arguments) for arguments in [{}, *others.values()]]
            assert len({frozenset(call(A).pivots()) for call in calls}) == 1
            default, *times = best_times([uncached(call, A) for call in calls], options.seconds)
            for name, time in zip(others, times):
                cells = milliseconds(time), milliseconds(default), *at_most(time / default, 2.5)
                table.row(power(p), n, kind, name, *cells)
