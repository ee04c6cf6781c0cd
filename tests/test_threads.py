"""Python threads, forks, and the environment variables."""

import ast
import gc
import os
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from core_routes import (
    DEFAULTS,
    ORDERS,
    eliminated,
    field,
    large_storage,
    small_matrix,
    threads,
    to_sage,
)
from isolation import in_child, linux_only, run_python
from sage.arith.misc import primes
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_rpm
from sage_rpm._native import core


@pytest.fixture(autouse=True)
def no_collection_in_threads():
    """Sage corrupts PARI's heap if another thread frees its elements, as a collection may.

    doc/limits.rst warns of it.
    """
    gc.disable()
    yield
    gc.enable()


def pivots_of(A):
    return core.load(A).eliminate(*DEFAULTS)


@pytest.mark.parametrize("count", [1, 2])
def test_calls_from_several_threads(count):
    inputs = [to_sage(large_storage(field(name), 150), field(name)) for name in ORDERS]
    inputs.append(to_sage(large_storage(field("GF(131071)"), 900), field("GF(131071)")))
    in_pari = inputs.pop(list(ORDERS).index("GF(3^20)"))
    expected = [eliminated(A) for A in inputs]
    with threads(count), ThreadPoolExecutor(4) as pool:
        assert list(pool.map(eliminated, inputs * 3)) == expected * 3
        assert pool.submit(pivots_of, in_pari).result() == pivots_of(in_pari)


def test_pari_is_not_called_from_another_thread():
    """It would crash there."""
    A = small_matrix(field("GF(3^20)"), 4)
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="main thread"):
        pool.submit(eliminated, A).result()


def test_another_thread_drops_no_ring():
    """Dropping one that PARI holds would free elements there."""
    ring = GF(5**12, "b")
    assert core.supports(ring)
    references = sys.getrefcount(ring)
    others = [GF(p) for p in primes(3000, 3500)]
    with ThreadPoolExecutor(1) as pool:
        assert all(pool.map(core.supports, others))
    assert sys.getrefcount(ring) == references
    assert core.supports(GF(3511)) and sys.getrefcount(ring) < references


def test_other_threads_run_during_an_elimination():
    storage = large_storage(field("GF(2^61-1)"), 1200)
    ticks, finished = [], threading.Event()

    def tick():
        while not finished.wait(0.001):
            ticks.append(None)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # so that the GIL changes hands only when it is released
    other = threading.Thread(target=tick)
    try:
        other.start()
        storage.eliminate(*DEFAULTS)
        assert ticks
    finally:
        sys.setswitchinterval(interval)
        finished.set()
        other.join()


@pytest.mark.parametrize("name", ["GF(2)", "GF(251)", "GF(2^61-1)", "GF(9)", "GF(2^20)"])
@pytest.mark.parametrize("sparse", [False, True])
def test_input_changed_by_another_thread(name, sparse):
    ring = field(name)
    A = to_sage(large_storage(ring, 60), ring, sparse=sparse)
    finished = threading.Event()

    def change():
        while not finished.wait(0.0001):
            A.swap_rows(0, 59)
            A.rescale_row(7, ring.gen())

    with ThreadPoolExecutor(1) as pool:
        changes = pool.submit(change)
        try:
            assert {pivots_of(A)[0] for _ in range(20)} == {60}
        finally:
            finished.set()
        changes.result()


@pytest.mark.parametrize("sparse", [False, True])
def test_input_emptied_while_it_is_read(sparse):
    """Converting an entry runs Python code, which stands here for another thread."""
    ring = field("GF(2^61-1)")

    class Emptier:
        def _integer_(self, _):
            held.clear()
            return ring.one().lift()

    A = matrix(ring, 50, 50, lambda i, j: i + j + 1, implementation="generic")
    A = A.sparse_matrix() if sparse else A
    held = A._dict() if sparse else A._list()
    held[(0, 0) if sparse else 0] = Emptier()
    with pytest.raises((ValueError, RuntimeError)):
        core.load(A)


def test_fork_after_threaded_use():
    ring = field("GF(131071)")
    A = to_sage(large_storage(ring, 1000), ring)
    with threads(2):
        expected = eliminated(A)
        assert in_child(lambda: eliminated(A) == expected) is True


@pytest.mark.parametrize("place", [0, -1])
def test_fork_while_another_thread_is_in_the_core(place, monkeypatch):
    """The other thread's report of its progress shows that it is there. A second one stops it."""
    ring = field("GF(2^61-1)")
    A = to_sage(large_storage(ring, 300), ring)
    expected, busy = pivots_of(A), large_storage(ring, 3500)
    inside, forked = threading.Event(), threading.Event()

    def report(*args, **keywords):
        inside.set()
        if forked.is_set():
            raise InterruptedError

    monkeypatch.setattr("sage_rpm._native.calls.verbose", report)
    before = core.build_info()["kernel"]
    core.set_kernel(core.build_info()["kernels"][place])
    with threads(2), ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(busy.eliminate, "row", *DEFAULTS[1:])
            assert inside.wait(60)
            assert in_child(pivots_of, A) == expected
        finally:
            forked.set()
            core.set_kernel(before)
        assert isinstance(running.exception(), InterruptedError)


def start_in_threads():
    """Run by a new process: each field is first met in a thread, and one is busy at exit."""
    gc.disable()
    inputs = [small_matrix(field(name), 6) for name in ORDERS]
    with ThreadPoolExecutor(2) as pool:
        profiles = list(pool.map(sage_rpm.rank_profile_matrix, inputs))
        decompositions = list(pool.map(sage_rpm.pluq, [A.__copy__() for A in inputs]))
    for A, R, (P, L, U, Q) in zip(inputs, profiles, decompositions):
        assert A.__copy__().rank_profile_matrix() == R and A == P * L * U * Q
    storage = large_storage(field("GF(2^61-1)"), 3000)
    options = (*DEFAULTS[:3], "right_looking", 0)
    threading.Thread(target=storage.eliminate, args=options, daemon=True).start()
    time.sleep(0.1)


def test_first_use_and_exit_in_threads():
    result = run_python("import conftest, test_threads; test_threads.start_in_threads()")
    assert result.returncode == 0, result.stderr


def answers_under(settings):
    """Printed by a new process: for each setting, what a child that has it answers."""

    def answer(variables):
        os.environ.update(variables)
        try:
            pivots_of(matrix(field("GF(251)"), 200, 200, 1))
            return core.num_threads(), core.build_info()["kernel"]
        except ValueError as error:
            return str(error)

    print([in_child(answer, variables) for variables in settings])


@linux_only
def test_environment_variables():
    kernels = core.build_info()["kernels"]
    settings = [
        {},
        {"OMP_NUM_THREADS": "3"},
        {"OMP_NUM_THREADS": "3", "SAGE_RPM_NUM_THREADS": "5", "SAGE_RPM_KERNEL": "blas"},
        {"SAGE_RPM_KERNEL": "abacus"},
    ]
    unset = dict.fromkeys(settings[2])
    result = run_python(f"import conftest, test_threads as t; t.answers_under({settings})", **unset)
    assert result.returncode == 0, result.stderr
    default, by_omp, by_ours, refusal = ast.literal_eval(result.stdout)
    assert default[1] == kernels[0] and 1 <= default[0] <= len(os.sched_getaffinity(0))
    assert by_omp == (3, kernels[0]) and by_ours == (5, "blas")
    assert all(word in refusal for word in ["SAGE_RPM_KERNEL", "abacus", *kernels])
