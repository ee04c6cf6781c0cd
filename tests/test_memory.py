"""Running out of memory is a MemoryError that gives the size, and never an abort."""

import json
import re
import resource

import pytest
from core_routes import (
    DEFAULTS,
    ORDERS,
    factors_multiply_back,
    field,
    large_storage,
    small_matrix,
    to_sage,
)
from isolation import in_child, linux_only, process_status, run_python
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_rpm import _core

SIZE = r"\d (bytes|[kMGTPE]B)"

# The address space left to a call, from too little for anything to enough for everything.
ROOMS = [2e5, 2e6, 12e6, 60e6, 150e6, 1e9]


def under_cap(room, work, check):
    """What becomes of work() with that much address space left, and whether check() then holds."""
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (process_status("VmSize") + int(room), hard))
    try:
        work()
        outcome = "done"
    except MemoryError:
        outcome = "MemoryError"
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
    return outcome if check() else "a later call was wrong"


def outcomes_over(name, kernel):
    ring = field(name)
    n = {"GF(2)": 3000, "GF(2^127-1)": 130, "GF(2^20)": 150, "GF(3^20)": 100}.get(name, 400)
    storage, small = large_storage(ring, n), small_matrix(ring, 5)

    def work():
        _core.set_kernel(kernel)
        copy = _core.load(to_sage(storage, ring))
        copy.eliminate(*DEFAULTS)

    return [in_child(under_cap, room, work, lambda: factors_multiply_back(small)) for room in ROOMS]


def outcomes_over_rationals(kernel):
    A = matrix(ZZ, 40, 40, lambda i, j: pow(i + 2, j + 40, 2**89 - 1))

    def work():
        _core.set_kernel(kernel)
        _core.rational_factors(A, *_core.rational_pivots(A, *DEFAULTS))

    def check():
        return _core.rational_pivots(A[:3, :3], *DEFAULTS)[0] == 3

    return [in_child(under_cap, room, work, check) for room in ROOMS]


def print_all_outcomes():
    """Run by a new process, in which no library has yet taken its working memory."""
    outcomes = {}
    for k, kernel in enumerate(_core.build_info()["kernels"]):
        _core.set_num_threads(2 - k % 2)
        for name in ORDERS:
            outcomes[f"{name} on {kernel}"] = outcomes_over(name, kernel)
        outcomes[f"QQ on {kernel}"] = outcomes_over_rationals(kernel)
    print(json.dumps(outcomes))


@linux_only
def test_address_space_cap():
    result = run_python("import conftest, test_memory; test_memory.print_all_outcomes()")
    assert result.returncode == 0, result.stderr
    outcomes = json.loads(result.stdout.splitlines()[-1])
    pattern = re.compile("((MemoryError|done) )*done")
    assert not {
        case: seen for case, seen in outcomes.items() if not pattern.fullmatch(" ".join(seen))
    }
    assert sum(seen[0] == "MemoryError" for seen in outcomes.values()) > len(outcomes) / 2


@pytest.mark.parametrize("name", [*ORDERS, "ZZ", "QQ"])
def test_work_too_large_for_any_machine(name):
    ring = {"ZZ": ZZ, "QQ": QQ}.get(name) or field(name)
    n = 10**8
    with pytest.raises(MemoryError, match=SIZE):
        _core.sub_permutation(MatrixSpace(ring, n, n), [0], [0])
    if _core.supports(ring):
        with pytest.raises(MemoryError, match=SIZE):
            _core.load(MatrixSpace(ring, 1000, 10**13, sparse=True)(0))


def test_require_memory():
    _core.require_memory(1e6)
    with pytest.raises(MemoryError, match="3 PB"):
        _core.require_memory(3e15)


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
