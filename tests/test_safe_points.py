"""An interrupt never leaves Sage's arithmetic by a jump out of malloc, and is never lost."""

import ctypes
import gc
import inspect
import json
import random
import signal
import threading
import time
import weakref

import pytest
from core_routes import threads
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from isolation import in_child, run_python
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ
from test_interrupt import assert_stops

import sage_rpm
from sage_rpm._native.interrupts import safe_points

RINGS = {"quintic": NumberField(QQ["x"]([-1, -1, 0, 0, 0, 1]), "a"), "ZZ[t]": ZZ["t"]}
CALLS = {
    "leu": lambda A: A.leu(),
    "bruhat": lambda A: A.bruhat(),
    "factors": lambda A: tuple(A.pluq("row")),
    "determinant": lambda A: A.pluq().determinant(),
    "inverse": lambda A: A.pluq().inverse(),
    "kernel": lambda A: A[:-2].pluq().right_kernel_matrix(),
    "orders": lambda A: A.quasiseparable_orders(),
    "steps": sage_rpm.elimination_steps,
    "saving": lambda A: loads(dumps(A.pluq())),
}


@pytest.fixture(autouse=True)
def quick_collections():
    """After an interrupt, cysignals may start a full collection for each integer that is freed."""
    gc.freeze()
    yield
    gc.unfreeze()


def interrupted_again_and_again(name, call, tries):
    """How many calls were stopped. After a first thread, malloc takes its locks."""
    thread = threading.Thread()
    thread.start()
    thread.join()
    ring, rng, stopped = RINGS[name], random.Random(0), 0
    A = matrix(ring, 18, 18, lambda i, j: ring([rng.randint(-9, 9) for _ in range(5)]))
    for _ in range(tries):
        try:
            alarm(rng.uniform(0.002, 0.03))
            CALLS[call](A.__copy__())
            cancel_alarm()
        except AlarmInterrupt:
            stopped += 1
    L, E, U = A[:3, :3].leu()
    assert A[:3, :3] == L * E * U
    return stopped


@pytest.mark.parametrize("name", RINGS)
def test_no_interrupt_freezes_sage(name):
    assert in_child(interrupted_again_and_again, name, "leu", 300) > 100
    for call in CALLS:
        assert isinstance(in_child(interrupted_again_and_again, name, call, 15), int), call


def sage_alone():
    """One operation of Sage's, of several seconds, in which only a jump can end."""
    return ZZ(3).powermod(ZZ(2) ** 60000, ZZ(7) ** 20000)


def test_an_operation_ends_before_the_interrupt_is_taken():
    three, exponent, modulus, done = ZZ(3), ZZ(2) ** 5000, ZZ(7) ** 2000, []
    for _ in range(20):  # on a busy machine, the alarm may come before the operation starts
        with pytest.raises(AlarmInterrupt), safe_points:
            alarm(0.002)
            done.append(three.powermod(exponent, modulus))
    assert done and set(done) == {pow(3, 2**5000, 7**2000)}


def test_an_endless_operation_is_left_all_the_same():
    def call():
        with safe_points:
            sage_alone()

    assert_stops(call)
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
    assert_stops(sage_alone)


def test_a_timer_of_the_program_is_left_alone():
    def timed():
        ticks = []
        signal.signal(signal.SIGVTALRM, lambda *_: ticks.append(1))
        signal.setitimer(signal.ITIMER_VIRTUAL, 100)
        end = time.thread_time() + 0.1
        with safe_points:
            while time.thread_time() < end:
                pass
        return ticks, signal.getitimer(signal.ITIMER_VIRTUAL)[0] > 90

    assert in_child(timed) == ([], True)


def test_a_child_is_not_held_back_for_a_thread_of_its_parent():
    def jumps():
        signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
        assert_stops(sage_alone)
        return True

    inside, finished = threading.Event(), threading.Event()

    def wait():
        with safe_points:
            inside.set()
            finished.wait()

    thread = threading.Thread(target=wait)
    thread.start()
    try:
        assert inside.wait(10) and in_child(jumps) is True
    finally:
        finished.set()
        thread.join()


def test_no_python_code_runs_when_what_we_remember_is_collected():
    """An interrupt that comes during a collection would be raised there, and ignored."""
    A = matrix(GF(1000003), 3, 5, range(15))
    with sage_rpm.accelerated(always=True):
        K = A.right_kernel_matrix()
    references = [*weakref.getweakrefs(K.parent()), *weakref.getweakrefs(K.base_ring())]
    assert references and not any(inspect.isfunction(each.__callback__) for each in references)


def gmp_allocator():
    from sage.rings import integer

    hook = ctypes.c_void_p()
    getattr(ctypes.CDLL(integer.__file__), "__gmp_get_memory_functions")(
        ctypes.byref(hook), None, None
    )
    return hook.value


def print_stops_beside_threaded_work():
    """Sage's own operation is left by a jump while our threads allocate, and then once more."""
    gc.freeze()
    rng, running, hook = random.Random(0), True, gmp_allocator()
    A = matrix(QQ, 30, 30, lambda i, j: ZZ(rng.getrandbits(200)) / (1 + rng.getrandbits(20)))
    storage = sage_rpm._native.core.load_rational(A)
    pivots, _ = storage.pivots(("lexicographic", "rotation", "rotation", "auto", 0))

    def work():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM})
        while running:
            storage.factors(pivots)

    with threads(2):
        thread = threading.Thread(target=work)
        thread.start()
        try:
            for _ in range(200):
                assert_stops(sage_alone, 0.004)
        finally:
            running = False
            thread.join()
    assert_stops(sage_alone)
    print(json.dumps(gmp_allocator() == hook))


def test_threaded_work_over_the_rationals_loses_no_later_interrupt():
    code = "import conftest, test_safe_points as t; t.print_stops_beside_threaded_work()"
    result = run_python(code)
    assert result.stdout.endswith("true\n"), result.stderr
