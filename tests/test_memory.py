"""Running out of memory is a MemoryError that gives the size, and never an abort."""

import json
import re
import resource

import pytest
from core_routes import DEFAULTS, ORDERS, field, large_storage, to_sage
from isolation import in_child, linux_only, process_status, run_python
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

import sage_rpm
from sage_rpm._native import core

SIZE = r"\d (bytes|[kMGTPE]B)"


def under_rising_caps(work):
    """
    Call work() with ever more address space, until it returns. Each call fails a little later than
    the last, so this gives how many did and whether the result is that of a call with no cap.
    """
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    for failures in range(24):
        cap = process_status("VmSize") + int(1e5 * 1.6**failures)
        try:
            resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
            result = work()
        except MemoryError:
            continue
        finally:
            resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
        return failures, result == work()
    return "it never had enough"


def finite_field_work(name):
    ring = field(name)
    n = {"GF(2)": 3000, "GF(2^127-1)": 130, "GF(2^20)": 150, "GF(3^20)": 100}.get(name, 400)
    storage = large_storage(ring, n)
    return lambda: core.load(to_sage(storage, ring)).eliminate(*DEFAULTS)


def rational_work():
    A = matrix(ZZ, 30, 30, lambda i, j: pow(i + 2, j + 40, 2**89 - 1))

    def work():
        F = A.__copy__().pluq()
        return tuple(F), F.inverse(), F.determinant(), A[:, :20].pluq().left_kernel_matrix()

    return work


def print_outcomes():
    """Run by a new process, in which no library has yet taken its working memory."""
    works = {name: finite_field_work(name) for name in ORDERS} | {"QQ": rational_work()}
    outcomes = {}
    for k, kernel in enumerate(core.build_info()["kernels"]):
        core.set_kernel(kernel)
        for j, name in enumerate(works):
            core.set_num_threads(1 + (j + k) % 2)
            outcomes[f"{name} on {kernel}"] = in_child(under_rising_caps, works[name])
    print(json.dumps(outcomes))


@linux_only
def test_address_space_cap():
    result = run_python("import conftest, test_memory; test_memory.print_outcomes()")
    assert result.returncode == 0, result.stderr
    outcomes = json.loads(result.stdout.splitlines()[-1])
    assert not {case: seen for case, seen in outcomes.items() if seen[1] is not True}
    assert sum(failures > 0 for failures, _ in outcomes.values()) > len(outcomes) / 2


@pytest.mark.parametrize("name", [*ORDERS, "ZZ", "QQ"])
def test_work_too_large_for_any_machine(name):
    ring = {"ZZ": ZZ, "QQ": QQ}.get(name) or field(name)
    n = 10**8
    with pytest.raises(MemoryError, match=SIZE):
        core.sub_permutation(MatrixSpace(ring, n, n), [0], [0])
    if core.supports(ring):
        with pytest.raises(MemoryError, match=SIZE):
            core.load(MatrixSpace(ring, 1000, 10**13, sparse=True)(0))


def test_require_memory():
    core.require_memory(1e6)
    with pytest.raises(MemoryError, match="3 PB"):
        core.require_memory(3e15)


@linux_only
@pytest.mark.parametrize("name", ORDERS)
@pytest.mark.parametrize("sparse", [False, True])
def test_sage_output_that_cannot_fit(name, sparse):
    """M4RI, NTL, PARI and GMP would abort."""
    ring = field(name)
    storage = large_storage(
        ring, 12000 if name == "GF(2)" else 1000 if name == "GF(3^20)" else 2000
    )

    def refusal():
        resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + 2**21,) * 2)
        with pytest.raises(MemoryError) as error:
            to_sage(storage, ring, sparse=sparse)
        return str(error.value)

    assert re.search(SIZE, in_child(refusal))


HUGE = 10**9
# The calls whose result, or the orders of whose lines, have an item for each row or column.
CALLS_ON_EVERY_LINE = {
    "leu": lambda A: A.leu(),
    "bruhat": lambda A: A.bruhat(),
    "generalized_bruhat": lambda A: A.generalized_bruhat(),
    "plu": lambda A: A.plu(),
    "lup": lambda A: A.lup(),
    "ldlt": lambda A: A.ldlt(),
    "factors": lambda A: tuple(A.pluq()),
    "right kernel": lambda A: A.pluq().right_kernel_matrix(),
    "left kernel": lambda A: A.pluq().left_kernel_matrix(),
    "row echelon": lambda A: A.pluq().row_echelon_form(),
    "column echelon": lambda A: A.pluq().column_echelon_form(reduced=True),
    "solve_right": lambda A: A.pluq().solve_right(A),
    "solve_left": lambda A: A.pluq().solve_left(A),
    "other strategy": lambda A: A.pluq("product").right_kernel_matrix(),
    "steps": sage_rpm.elimination_steps,
    "generator": sage_rpm.random_matrix_with_rank_profile_matrix,
}


@linux_only
@pytest.mark.parametrize("ring", [field("GF(2^31-1)"), ZZ["x"], AA], ids=["GF(p)", "ZZ[x]", "AA"])
def test_a_huge_sparse_matrix_is_refused_before_any_work(ring):
    """Work that had begun would run into the cap, in Python, whose error gives no size."""
    A = matrix(ring, HUGE, HUGE, {(0, 0): 1})

    def refusal(call):
        resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + 2**28,) * 2)
        try:
            call(A)
        except MemoryError as error:
            return str(error)

    outcomes = {name: in_child(refusal, call) for name, call in CALLS_ON_EVERY_LINE.items()}
    assert not {name: seen for name, seen in outcomes.items() if not re.search(r"\d [GTPE]B", seen)}
    assert A.pluq().stack(A).rank() == 1 and A.quasiseparable_orders() == (0, 0)
