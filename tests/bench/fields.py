"""The section on fields other than word-size prime ones."""

import math
import multiprocessing
from operator import methodcaller

import peers
from report import VERDICT, Table, at_least, milliseconds, progress
from timing import best_times, uncached
from workloads import field, half_rank

import sage_rpm

# order: (name, n, target against Sage 9.5)
FIELDS = {
    9: ("GF(9)", 200, 30),
    2**127 - 1: ("GF(2^127-1)", 200, 30),
    3**20: ("GF(3^20)", 100, 30),
    2**20: ("GF(2^20)", 100, 20),
    2**8: ("GF(2^8)", 1000, 1.5),
    0: ("QQ", 200, 3),
}


def with_limit(timer, limit):
    """The timer, or one that gives infinity if a trial run takes longer than `limit` seconds.

    The trial is in a child process, since Sage cannot always be interrupted, or not safely.
    """
    trial = multiprocessing.get_context("fork").Process(target=timer)
    trial.start()
    trial.join(limit)
    finished = trial.exitcode == 0
    trial.kill()
    trial.join()
    return timer if finished else lambda: math.inf


def measure(workload, options, with_flint):
    """Our seconds, Sage's and FLINT's, and the name of FLINT's function."""
    matrix = workload.matrix
    workload.check_ones(sorted(matrix.rank_profile_matrix(sparse=True).nonzero_positions()))
    timers = [
        uncached(sage_rpm.rank_profile_matrix, matrix),
        with_limit(uncached(methodcaller("pivots"), matrix), options.limit),
    ]
    flint, name = None, ""
    if with_flint:
        programs, rank = peers.candidates(matrix.base_ring()), len(workload.ones)
        with peers.Race(programs, matrix, rank, options.output, options.limit) as race:
            ours, sage, flint = best_times([*timers, race], options.seconds)
            name = peers.NAMES[race.leaders()[0]] if race.times else ""
    else:
        ours, sage = best_times(timers, options.seconds)
    return ours, sage, flint, name


def fields(options):
    limit = options.limit
    print(f"The targets are against Sage 9.5. Sage and FLINT are stopped after {limit:g} s,")
    print("and FLINT is skipped where its time at the smaller size, scaled by n^3, is past that.")
    columns = "field:-11", "n:5", "ours, ms:9", "Sage, ms:9"
    table = Table(*columns, *VERDICT, "peer, ms:9", "peer:-10")

    def cell(seconds):
        if seconds is None:
            return "skipped"
        return milliseconds(seconds) if seconds < math.inf else f"> {limit * 1e3:g}"

    for order, (name, own_n, target) in FIELDS.items():
        if options.p and order not in options.p:
            continue
        flint_per_cube = 0
        for n in options.n or (own_n, 5 * own_n):
            progress(f"{name}, n = {n}")
            with_flint = not options.no_peers and flint_per_cube * n**3 < limit
            ours, sage, flint, function = measure(half_rank(field(order), n), options, with_flint)
            if with_flint:
                flint_per_cube = flint / n**3
            ratio, *verdict = at_least(min(sage, limit) / ours, target if n == own_n else None)
            ratio = ratio if sage < math.inf else f"> {ratio}"
            table.row(name, n, cell(ours), cell(sage), ratio, *verdict, cell(flint), function)
