"""Sections that need no peer: threads, rates, fixed overhead, memory and the derived forms."""

import ctypes
import gc
import re
from copy import copy
from functools import partial
from operator import methodcaller
from pathlib import Path

from report import VERDICT, Table, at_least, at_most, milliseconds, power, progress
from timing import best_times, forget, seconds_of, uncached
from workloads import chosen_primes, field, half_rank, planted, uniform

import sage_rpm
from sage_rpm._basics.strategy import DEFAULT_OPTIONS
from sage_rpm._native import core


def cases(options, primes, n):
    for size in options.n or [n]:
        for p in chosen_primes(options, primes):
            progress(f"p = {power(p)}, n = {size}")
            yield p, size


def threads(options):
    table = Table("p:8", "n:5", "one, ms:9", "two, ms:9", *VERDICT)
    for p, n in cases(options, [131071], 4000):
        workload = planted(field(p), n, n, n)

        def timer(count, workload=workload):
            sage_rpm.set_num_threads(count)
            seconds = uncached(sage_rpm.pluq, workload.matrix)()
            workload.check()
            return seconds

        one, two = best_times([partial(timer, 1), partial(timer, 2)], 5 * options.seconds)
        sage_rpm.set_num_threads(1)
        target = 1.6 if (p, n) == (131071, 4000) else None
        table.row(power(p), n, milliseconds(one), milliseconds(two), *at_least(one / two, target))


def share(options):
    print("Both are timed in the core. An elimination has a third of a product's multiply-adds.")
    table = Table("p:8", "n:5", "elimination, ms:15", "product, ms:11", *VERDICT)
    for size in 2000, 4000:
        for p, n in cases(options, [251, 65521, 131071], size):
            A = uniform(field(p), n).matrix
            B = core.load(A)
            timers = [
                lambda A=A: seconds_of(core.load(A).eliminate, *DEFAULT_OPTIONS),
                lambda A=A, B=B: seconds_of(core.load(A).submul, B, B),
            ]
            ours, product = best_times(timers, options.seconds)
            verdict = at_least(product / 3 / ours, 0.8)
            table.row(power(p), n, milliseconds(ours), milliseconds(product), *verdict)
        if options.n:
            break


def per_fresh_copy(method, matrix, count):
    copies = [copy(matrix) for _ in range(count)]
    return seconds_of(list, map(methodcaller(method), copies)) / count


def tiny(options):
    table = Table("p:8", "n:5", "ours, us:9", "Sage, us:9", *VERDICT)
    for p, n in cases(options, [7], 4):
        workload = planted(field(p), n, n, n - 1)
        workload.check()
        forget(workload.matrix)
        count = max(1, 4000 // n**2)
        methods = "rank_profile_matrix", "rank"
        timers = [partial(per_fresh_copy, method, workload.matrix, count) for method in methods]
        ours, theirs = best_times(timers, options.seconds)
        verdict = at_most(ours / theirs, 4 if (p, n) == (7, 4) else None)
        table.row(power(p), n, f"{ours * 1e6:.2f}", f"{theirs * 1e6:.2f}", *verdict)


def resident_bytes(key):
    return 1024 * int(re.search(rf"{key}:\s*(\d+) kB", Path("/proc/self/status").read_text())[1])


def peak_extra_bytes(function):
    """How far the call raises the resident size, once the allocator has no freed pages to reuse."""
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = resident_bytes("VmRSS")
    function()
    return resident_bytes("VmHWM") - before


def memory(options):
    if not Path("/proc/self/clear_refs").exists():
        print("Skipped: it needs Linux.")
        return
    print("The bound is 2.5 * 8 m n bytes + 64 MB. The matrices have full rank.")
    table = Table("p:8", "n:5", "peak, MB:9", "bound, MB:9", *VERDICT)
    for p, n in cases(options, [2, 251, 131071, 2**31 - 1, 2**61 - 1], 2000):
        workload = planted(field(p), n, n, n)
        forget(workload.matrix)
        peak, bound = peak_extra_bytes(workload.matrix.pluq), 2.5 * 8 * n * n + 64e6
        workload.check()
        table.row(power(p), n, f"{peak / 1e6:.1f}", f"{bound / 1e6:.1f}", *at_most(peak / bound, 1))


def writing_timer(outputs, ones):
    """A timer of moving these results from the core into new Sage matrices."""
    steps = [partial(core.load(output).to_sage, output.parent()) for output in outputs]
    if len(outputs) == 3:  # The middle factor of leu() is written from its ones alone.
        steps[1] = partial(core.sub_permutation, outputs[1].parent(), *zip(*ones))
    # All are alive at once, as the results of a call are: none reuses the pages of another.
    return partial(seconds_of, lambda: [step() for step in steps])


def forms(options):
    print("Each call includes its elimination. The ratio is (call - writing) / pluq.")
    columns = "p:8", "n:5", "form:-7", "matrix:-8", "call, ms:9", "writing, ms:11", "pluq, ms:9"
    table = Table(*columns, *VERDICT)
    for p, n in cases(options, [251, 131071, 2**31 - 1], 2000):
        half, full = half_rank(field(p), n), planted(field(p), n, n, n)
        forms = [
            ("leu", "rank n/2", half, sage_rpm.leu, 1),
            ("rref", "rank n/2", half, lambda a: [a.pluq().row_echelon_form(reduced=True)], 4),
            ("inverse", "L R U", full, lambda a: [a.pluq().inverse()], 3),
        ]
        if (dense := uniform(field(p), n)).check() == n:
            forms.append(("inverse", "uniform", dense, *forms[-1][3:]))
        for name, kind, workload, call, target in forms:
            workload.check()
            writing = writing_timer(call(workload.matrix), workload.ones)
            timers = [uncached(call, workload.matrix), writing]
            timers.append(uncached(sage_rpm.pluq, workload.matrix))
            times = best_times(timers, options.seconds / 2)
            verdict = at_most((times[0] - times[1]) / times[2], target if n == 2000 else None)
            table.row(power(p), n, name, kind, *map(milliseconds, times), *verdict)
