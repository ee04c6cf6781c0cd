"""Sections that time the whole of an uncached `A.pluq()` against the peers' bare elimination."""

import math
from operator import methodcaller

import peers
from report import VERDICT, Table, at_least, milliseconds, power, progress
from timing import best_times, uncached
from workloads import chosen_primes, field, half_rank, planted, uniform

import sage_rpm
from sage_rpm._native import core

P31, P50, P61 = 2**31 - 1, 2**50 - 27, 2**61 - 1
TARGETS = {3: 3, 251: 3, 65521: 2, 131071: 1.5, 8388593: 1.5, P31: 4, P50: 4, P61: 3}

PAPER = {"rank n/2": half_rank}
UNIFORM = {"uniform": uniform}
SHAPES = {
    "full, L R U": lambda ring, n: planted(ring, n, n, n),
    "rank n/20": lambda ring, n: planted(ring, n, n, n // 20),
    "tall": lambda ring, n: planted(ring, 10 * n, n // 10, n // 20),
    "wide": lambda ring, n: planted(ring, n // 10, 10 * n, n // 20),
}


def shortlist(make, ring, n, options):
    """The peers worth running at size n. Where that is slow, a heat at a smaller size decides."""
    programs = peers.candidates(ring)
    if n < 1500 or len(programs) == 1:
        return programs
    size, margin = (n // 2, 1.5) if n < 4000 else (n // 4, 1)
    programs = shortlist(make, ring, size, options)
    heat = make(ring, size)
    with peers.Race(programs, heat.matrix, heat.check(), options.output) as race:
        race()
        race()
        return race.leaders(margin)


def compare(make, ring, n, options):
    """The shape, the rank, our seconds, and the fastest peer's seconds and name."""
    progress(f"{ring}, n = {n}: making the matrix")
    workload = make(ring, n)
    rank = workload.check()
    case = "{} x {}".format(*workload.matrix.dimensions()), rank
    ours = uncached(sage_rpm.pluq, workload.matrix)
    if options.no_peers:
        return (*case, *best_times([ours], options.seconds), math.inf, None)
    progress(f"{ring}, n = {n}: choosing peers")
    programs = shortlist(make, ring, n, options)
    with peers.Race(programs, workload.matrix, rank, options.output) as race:
        progress(f"{ring}, n = {n}: timing")
        times = best_times([ours, race], options.seconds)
        if not race.times:
            raise AssertionError(f"no peer confirms rank {rank} in {workload.matrix.parent()}")
        return (*case, *times, peers.NAMES[race.leaders()[0]])


def tabulate(options, sizes, targets, shapes=PAPER):
    """One row for each shape, size and prime. The targets apply at the section's own sizes."""
    columns = "p:8", "matrix:-11", "size:12", "rank:5", "ours, ms:9", "peer, ms:9"
    table = Table(*columns, *VERDICT, "fastest peer:-12")
    for shape, make in shapes.items():
        for n in options.n or sizes:
            for p in chosen_primes(options, targets):
                size, rank, ours, theirs, peer = compare(make, field(p), n, options)
                cells = [power(p), shape, size, rank, milliseconds(ours)]
                if peer:
                    verdict = at_least(theirs / ours, targets.get(p) if n in sizes else None)
                    cells += [milliseconds(theirs), *verdict, peer]
                table.row(*cells)


def primes(options):
    tabulate(options, [2000], TARGETS)


def gf2(options):
    tabulate(options, [8000], {2: 2})


def small(options):
    tabulate(options, [200, 700], dict.fromkeys((251, 131071, P31, P61), 1.5))


def dense(options):
    """Matrices with no zeros to skip. Each table has its own floors."""
    floors = {2: 2, 3: 8, 251: 2.5, 65521: 2, 131071: 1.6, 8388593: 1.6, P31: 4, P61: 3}
    tabulate(options, [2000], floors, UNIFORM)
    tabulate(options, [200], {2: 1, 251: 1.5, 131071: 1.5, P31: 3, P61: 1.5}, UNIFORM)
    tabulate(options, [8000], {2: 3}, UNIFORM)


def ranks(options):
    """Beside Sage's own method, which for a large prime is too slow for a large matrix."""
    table = Table("p:8", "n:5", "ours, ms:9", "Sage, ms:9", *VERDICT)
    for p in chosen_primes(options, (2, 3, 251, 131071, P31)):
        for n in options.n or (30, 200, 2000)[: 2 if p == P31 else 3]:
            A = uniform(field(p), n).matrix
            timers = [uncached(sage_rpm.pluq, A), uncached(methodcaller("rank"), A)]
            ours, sage = best_times(timers, options.seconds)
            table.row(power(p), n, *map(milliseconds, (ours, sage)), *at_least(sage / ours, 1))


def avx2(options):
    tabulate(options, [2000], dict.fromkeys(TARGETS, 1.2))


def blas(options):
    before = sage_rpm.build_info()["kernel"]
    core.set_kernel("blas")
    tabulate(options, [2000], dict.fromkeys((131071, P31, P61), 1))
    core.set_kernel(before)


def shapes(options):
    tabulate(options, [2000], dict.fromkeys((2, 251, 131071, P31), 1), SHAPES)


def large(options):
    tabulate(options, [8000], dict.fromkeys((251, 131071, P31), 1))
