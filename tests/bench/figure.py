"""The section that redraws Figure 1 of Dumas, Pernet and Sultan for this implementation."""

import time
from functools import partial

from matplotlib import rc_context
from matplotlib.figure import Figure
from report import Table, power, progress
from timing import best_times
from workloads import chosen_primes, field, half_rank

import sage_rpm
from sage_rpm._native import core

SIZES = (20, 40, 60, 80, 100, 150, 200, 250, 300, 400, 500, 600, 700)

# name: (search, algorithm, threshold). The first six are in the paper's order.
VARIANTS = {
    "tile/Crout": ("product", "tile", 0),
    "tile/left": ("product", "tile_over_left_looking", 0),
    "Crout": ("lexicographic", "crout", 0),
    "left-looking": ("product", "left_looking", 0),
    "right-looking": ("product", "right_looking", 0),
    "recursion": ("product", "tile", 1),
    "default": ("lexicographic", "auto", 0),
}


def eliminate(workload, search, algorithm, threshold):
    """The seconds of the elimination alone."""
    storage = core.load(workload.matrix)
    start = time.perf_counter()
    rank, rows, cols = storage.eliminate(search, "rotation", "rotation", algorithm, threshold)
    seconds = time.perf_counter() - start
    workload.check_ones(sorted(zip(rows[:rank], cols[:rank])))
    return seconds


def speeds(p, n, seconds):
    """The effective Gfops of each variant, by the paper's count of operations."""
    workload = half_rank(field(p), n)
    r = len(workload.ones)
    operations = 2 * n * n * r + 2 / 3 * r**3 - 2 * n * r**2
    timers = [partial(eliminate, workload, *variant) for variant in VARIANTS.values()]
    return [operations / best / 1e9 for best in best_times(timers, seconds)]


def draw(p, sizes, rows, path):
    plot = Figure(figsize=(8, 5), dpi=110, constrained_layout=True)
    axes = plot.subplots()
    for name, marker, curve in zip(VARIANTS, "s^Dv<xo", zip(*rows)):
        style = {"color": "black", "linewidth": 2} if name == "default" else {"linewidth": 1.2}
        axes.plot(sizes, curve, label=name, marker=marker, markersize=5, **style)
    kernel = sage_rpm.build_info()["kernel"]
    axes.set_title(f"PLUQ of an n × n matrix of rank n/2 modulo {power(p)}, kernel {kernel}")
    axes.set(xlabel="n", ylabel="effective Gfops", ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    with rc_context({"svg.fonttype": "none"}):
        plot.savefig(path)


def figure(options):
    sizes = options.n or SIZES
    for p in chosen_primes(options, [131071]):
        print(f"p = {power(p)}, rank n/2, the elimination alone")
        table = Table("n:5", *(f"{name}:{max(len(name), 7)}" for name in VARIANTS))
        rows = []
        for n in sizes:
            progress(f"n = {n}")
            rows.append(speeds(p, n, options.seconds))
            table.row(n, *(f"{speed:.2f}" for speed in rows[-1]))
        path = options.output / f"figure1-{p}.svg"
        draw(p, sizes, rows, path)
        print(f"The plot is {path}")
