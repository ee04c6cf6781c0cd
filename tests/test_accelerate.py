"""accelerate() changes no result and no cache, and leaves no trace when it is switched off."""

import inspect
import operator
import pickle
import threading
from copy import copy

import pytest
from core_routes import field, large_storage, to_sage
from differential import RINGS, cases, described, outcome, right_sides, sage_can_solve
from isolation import in_child, run_python
from sage.matrix.constructor import matrix
from sage.matrix.matrix0 import Matrix
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.misc.persist import dumps
from sage.misc.sageinspect import sage_getargspec, sage_getdoc
from sage.misc.verbose import set_verbose
from sage.parallel.decorate import parallel
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from samples import sample
from test_interrupt import assert_stops

from sage_rpm import accelerate, accelerated, acceleration_report
from sage_rpm._accelerate import report
from sage_rpm._native.hooks import product_address
from sage_rpm.linalg import _answers, _manners, _questions

METHODS = "rank pivots pivot_rows nonpivots echelon_form echelonize rref extended_echelon_form"
METHODS += " right_kernel_matrix left_kernel_matrix det determinant inverse is_invertible"
CALLS = {name: operator.methodcaller(name) for name in METHODS.split()} | {
    "~": operator.invert,
    "*": lambda A: A * A.transpose(),
    "**": lambda A: (A**3, A**0, A**-2),
    "kernels": lambda A: (A.kernel().basis_matrix(), A.right_kernel().basis_matrix()),
    "pivot basis": lambda A: A.right_kernel_matrix(basis="pivot"),
    "computed basis": lambda A: A.right_kernel_matrix(basis="computed"),
    "row space": lambda A: A.row_space().basis_matrix(),
}
READ_BY_SAGE = "rank", "pivots", "in_echelon_form"


@pytest.fixture(autouse=True)
def switched_off_afterwards():
    yield
    accelerate(False)


def counts():
    totals = {}
    for (method, _), (count, _) in report._calls.items():
        totals[method] = totals.get(method, 0) + count
    return totals


def cached(A, keys=READ_BY_SAGE):
    cache = A._cache or {} if isinstance(A, Matrix) else {}
    return {key: described(cache[key]) for key in keys if key in cache}


def seen(call, A):
    """The outcome, and the matrix afterwards, and what the two have cached."""
    B, results = copy(A), []
    if A.is_immutable():
        B.set_immutable()
    keys = (*READ_BY_SAGE, "echelon_form") if A.is_dense() and A.base_ring().is_finite() else ()
    found = outcome(lambda: results.append(call(B)) or results[0])
    return found, described(B), cached(B, keys or READ_BY_SAGE), [cached(x) for x in results]


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("name", RINGS)
def test_results_and_caches_are_sages(name, sparse, rng):
    ring, taken = RINGS[name], set()
    for A in cases(ring, sparse, rng):
        calls = dict(CALLS)
        for k, B in enumerate(right_sides(A, rng)):
            calls[f"solve {k}"] = operator.methodcaller("solve_right", B)
        expected = {what: seen(call, A) for what, call in calls.items()}
        with accelerated(always=True):
            found = {what: seen(call, A) for what, call in calls.items()}
        taken |= counts().keys()
        for what in calls:
            assert found[what][:2] == expected[what][:2], (what, A)
            if what in ("rank", "pivots", "echelon_form", "echelonize", "rref"):
                assert found[what] == expected[what], (what, A)
            for key in found[what][2].keys() & expected[what][2].keys():
                assert found[what][2][key][-1] == expected[what][2][key][-1], (what, key, A)
    if ring.is_finite() or ring is QQ:
        assert taken >= {"rank", "echelon_form", "echelonize", "right_kernel_matrix", "inverse"}
        assert taken >= {"determinant", "product"}
        assert "solve_right" in taken or not sage_can_solve(ring, sparse)


def test_a_cached_answer_is_reused_and_a_change_drops_it(rng):
    A = sample(GF(2**31 - 1), 4, 5, rng, rank=3)
    accelerate(always=True)
    assert A.echelon_form() is A.echelon_form() is A.rref()
    assert (A.rank(), len(A.pivots()), A.echelon_form().rank()) == (3, 3, 3)
    assert counts() == {"echelon_form": 1}
    A[:, :] = 0
    assert A.rank() == 0 and not A.echelon_form()


def state_of_classes():
    classes, state = [Matrix], {}
    for cls in classes:
        classes += type.__subclasses__(cls)
        compiled = "__pyx_vtable__" in vars(cls)
        flags = cls.__flags__ & ~(1 << 19)  # that bit belongs to Python's cache of lookups
        state[cls] = dict(vars(cls)), flags, compiled and product_address(cls)
    return state


def test_switching_off_restores_every_class():
    accelerate(), accelerate(False)  # it loads them
    before = state_of_classes()
    for always in False, True, True, False:
        assert accelerate(always=always) is None
        assert state_of_classes() != before
    accelerate(False), accelerate(False)
    assert state_of_classes() == before
    A = matrix(GF(2**31 - 1), 30, 30, lambda i, j: (i + 1) ** j)
    assert (~A * A).is_one() and counts() == {}


def test_importing_replaces_nothing_and_a_late_class_is_restored():
    result = run_python("""
import sage_rpm, sys
from sage.matrix.matrix_generic_dense import Matrix_generic_dense as Generic
from sage_rpm._native.hooks import product_address
assert "rank" not in vars(Generic)
before = product_address(Generic)
late = "sage.matrix.matrix_laurent_mpolynomial_dense", "sage.matrix.matrix_cdv"
with sage_rpm.accelerated():
    for name in late:
        try:
            __import__(name)
        except ImportError:
            pass
    hook = product_address(Generic)
compiled = [cls for cls in Generic.__subclasses__() if "__pyx_vtable__" in vars(cls)]
print(hook != before, hook not in map(product_address, [Generic, *compiled]))
""")
    assert result.stdout == "True True\n", result.stderr


def test_the_context_restores_the_state_that_it_found():
    A = matrix(GF(7), 2, [1, 2, 3, 4])

    def is_taken():
        before = counts().get("determinant", 0)
        return copy(A).det() == 5 and counts().get("determinant", 0) > before

    with pytest.raises(KeyError), accelerated(always=True):
        with accelerated():
            assert not is_taken()
        assert is_taken()
        method = A.determinant
        raise KeyError
    assert not is_taken() and method() == 5 and counts() == {"determinant": 1}
    with pytest.raises(ValueError, match="on must be"):
        accelerate("yes")


def test_the_report(rng):
    A = sample(GF(2**61 - 1), 30, 30, rng, rank=30)
    accelerate()
    A**-2, A.inverse(), matrix(QQ, 2, [1, 2, 3, 4]).det()
    heading, *rows = acceleration_report()._rows
    assert heading == ["method", "ring", "count", "seconds"]
    ring = repr(A.base_ring())
    assert sorted(row[:3] for row in rows) == [["inverse", ring, 2], ["product", ring, 1]]
    assert all(row[3] > 0 for row in rows)
    accelerate(False), accelerate()
    assert len(acceleration_report()._rows) == 1


def test_another_algorithm_a_subclass_and_a_verbose_user_get_sage(capsys):
    class Own(Matrix_generic_dense):
        pass

    accelerate(always=True)
    A, K = matrix(QQ, 2, [1, 2, 3, 4]), GF(2**31 - 1)
    assert copy(A).det(algorithm="pari") == -2 and copy(A).echelon_form("classical").is_one()
    own = Own(A.change_ring(K).parent(), [1, 2, 3, 4], True, True)
    assert own.determinant() == -2
    set_verbose(1)
    try:
        A[:1].right_kernel_matrix()
    finally:
        set_verbose(0)
    assert "computing right kernel" in capsys.readouterr().out and counts() == {}
    assert copy(A).det(algorithm=None) == -2 and counts() == {"determinant": 1}


def test_a_class_that_fails_its_probe_is_left_alone(monkeypatch):
    wrong = _questions.QUESTIONS["rank"]._replace(answer=lambda call: _answers.Answer(99))
    monkeypatch.setitem(_questions.QUESTIONS, "rank", wrong)
    monkeypatch.setattr(_manners, "_known", {})
    accelerate(always=True)
    assert matrix(GF(7), 2, [1, 2, 3, 4]).rank() == 2 and counts() == {}


@pytest.mark.parametrize("ring", [ZZ, QQ, GF(2), GF(2**31 - 1)], ids=str)
def test_help_is_sages(ring):
    A = matrix(ring, 3, 3)

    def shown():
        methods = A.rank, A.determinant, type(A).rank
        names = [method.__name__ for method in methods]
        texts = [(inspect.getdoc(method), sage_getdoc(method)) for method in methods]
        return names, texts, [sage_getargspec(method) for method in methods]

    before = shown()
    accelerate(always=True)
    assert shown() == before


def test_what_is_saved_names_nothing_of_ours(rng):
    accelerate(always=True)
    for ring in GF(2), GF(7), GF(2**31 - 1), QQ:
        A = sample(ring, 4, 5, rng, rank=3)
        results = A, A.echelon_form(), A.kernel(), A.row_space(), A.rank, type(A).rank
        assert b"sage_rpm" not in pickle.dumps(results) + dumps(results, compress=False)


def test_an_interrupt_leaves_the_matrix_as_it_was():
    ring = field("GF(131071)")
    A = to_sage(large_storage(ring, 5000), ring)
    before = copy(A)
    accelerate()
    for call in A.echelonize, A.inverse, lambda: A * A:
        assert_stops(call, 0.1)
    assert before == A


def test_threads_and_children(rng):
    A = sample(GF(2**31 - 1), 40, 40, rng, rank=40)
    expected, found = A.inverse(), []
    accelerate()
    threads = [threading.Thread(target=lambda: found.append(~copy(A))) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [expected] * 3
    assert in_child(lambda: (expected == ~A, counts())) == (True, {"inverse": 4})
    assert [x for _, x in parallel(2)(lambda k: expected == ~A)([1, 2])] == [True, True]
