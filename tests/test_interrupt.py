"""Ctrl-C and alarm() stop a long call soon, leave nothing behind, and spoil no later call."""

import os
import random
import signal
import threading
import time
from functools import partial

import pytest
from core_routes import (
    DEFAULTS,
    factors_multiply_back,
    field,
    large_storage,
    small_matrix,
    threads,
    to_sage,
)
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from isolation import linux_only, process_status, threads_fall_to
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.verbose import set_verbose
from sage.rings.integer_ring import ZZ

from sage_rpm._native import core

DELAY = 0.03
LIMIT = 0.25

# Sizes at which an elimination takes far longer than DELAY + LIMIT.
SIZES = {
    "GF(2)": 30000,
    "GF(251)": 9000,
    "GF(131071)": 6000,
    "GF(2^31-1)": 5000,
    "GF(2^61-1)": 4000,
    "GF(2^127-1)": 1500,
    "GF(9)": 6000,
    "GF(2^8)": 8000,
    "GF(2^20)": 3000,
    "GF(3^20)": 1500,
}


def assert_stops(call, delay=DELAY):
    """The clock is this thread's own, so that a busy machine does not fail the test."""
    start = time.thread_time()
    try:
        with pytest.raises(AlarmInterrupt):
            alarm(delay)
            call()
    finally:
        cancel_alarm()
    assert time.thread_time() - start < delay + LIMIT


@linux_only
@pytest.mark.parametrize("name", SIZES)
def test_elimination(name):
    ring = field(name)
    storage = large_storage(ring, SIZES[name])
    everything = range(SIZES[name])
    for count in 1, 2:
        with threads(count):
            workers = process_status("Threads")
            copy = storage.take(everything, everything)
            assert_stops(partial(copy.eliminate, *DEFAULTS))
            assert threads_fall_to(workers)
            assert factors_multiply_back(small_matrix(ring, 12))


@pytest.mark.parametrize(
    "search, algorithm",
    [
        ("reverse_lexicographic", "slab"),
        ("lexicographic", "crout"),
        ("product", "tile"),
        ("product", "left_looking"),
        ("column", "right_looking"),
    ],
)
def test_each_algorithm(search, algorithm):
    storage = large_storage(field("GF(2^61-1)"), 3000)
    assert_stops(lambda: storage.eliminate(search, "rotation", "rotation", algorithm, 0))


@pytest.mark.parametrize("count", [1, 2])
def test_product_and_solve(count):
    a, b = (large_storage(field("GF(2^61-1)"), 3000) for _ in range(2))
    with threads(count):
        assert_stops(lambda: a.submul(b, b))
        assert_stops(lambda: a.solve_triangular(b, "left", "lower"))


def test_structured_eliminations():
    n = 2500
    X = large_storage(field("GF(2^61-1)"), n)
    assert_stops(X.quasiseparable_orders)
    assert_stops(partial(X.take([], range(n)).stack, (0, [], range(n)), X))
    thin, S = X.take(range(n), range(400)), X.take([-1] * n, [-1] * n)
    S.submul(thin, thin.transpose())
    assert_stops(S.ldlt)


@pytest.mark.parametrize("count", [1, 2])
def test_rationals(count):
    rng = random.Random(0)
    A = matrix(ZZ, 120, 120, [rng.getrandbits(500) for _ in range(120 * 120)])
    storage = core.load_rational(A)
    pivots, _ = storage.pivots(DEFAULTS)
    with threads(count):
        assert_stops(lambda: storage.factors(pivots))
        assert_stops(A.pluq().inverse, delay=0.5)
        assert_stops((A * 2**3000 + 1).pluq().determinant)
        B = A[:60, :60]
        assert_stops((B[:, 1:] * B[1:] * 2**3000 + B[:, 1:] * B[:-1]).pluq)
    assert matrix(ZZ, [[0, 0], [0, 5]]).pluq().pivots() == ((1, 1),)


def test_images_of_polynomials():
    x = ZZ["x"].gen()
    A = matrix(30, 30, lambda i, j: (i + j) * x**200 + 3 ** (40 * (i % 20 * j % 23)) * x + i * j)
    A[-1] = A[0]
    assert_stops(A.pluq, delay=0.2)


@pytest.mark.parametrize(
    "name, n, sparse",
    [("GF(2^61-1)", 4000, False), ("GF(3^20)", 1500, False), ("GF(131071)", 2500, True)],
)
def test_writing_a_sage_matrix(name, n, sparse):
    storage = large_storage(field(name), n)
    options = {"sparse": True} if sparse else {"implementation": "generic"}
    assert_stops(lambda: to_sage(storage, field(name), **options), delay=0.1)


def test_pari_survives_interruption_at_any_moment():
    ring, rng = field("GF(3^20)"), random.Random(0)
    storage = large_storage(ring, 300)
    expected = to_sage(storage, ring)
    for _ in range(2000):
        assert_stops(partial(storage.to_sage, expected.parent()), rng.uniform(3e-4, 6e-4))
    assert to_sage(storage, ring) == expected
    # cysignals keeps this frame until the next alarm, which PARI repeats if it then frees anything.
    del expected


def test_reading_a_sage_matrix():
    space = MatrixSpace(field("GF(2^61-1)"), 1500, 1500, implementation="generic")
    A = space([7] * 1500**2, coerce=False)  # each entry must be converted by Sage
    assert_stops(lambda: core.load(A))


def test_control_c():
    storage = large_storage(field("GF(2^61-1)"), 3000)
    sender = threading.Timer(DELAY, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        sender.start()  # It runs only because the GIL is released.
        storage.eliminate("row", "rotation", "rotation", "right_looking", 0)
    sender.join()


@linux_only
def test_no_memory_is_left_behind():
    def interrupted():
        # The storage alone takes 72 MB.
        assert_stops(partial(large_storage(field("GF(2^61-1)"), 3000).eliminate, *DEFAULTS))
        return process_status("VmSize")

    with threads(2):
        sizes = [interrupted() for _ in range(5)]
    assert sizes[-1] - sizes[1] < 4e6


def test_progress_is_reported_at_verbosity_one(capsys):
    for level in 0, 1:
        storage = large_storage(field("GF(2^61-1)"), 3000)
        set_verbose(level)
        try:
            assert_stops(lambda s=storage: s.eliminate(*DEFAULTS[:3], "right_looking", 0), 0.8)
        finally:
            set_verbose(0)
        assert ("sage_rpm) elimination" in capsys.readouterr().out) == bool(level)
