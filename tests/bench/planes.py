"""The section on small extension fields, in units of their prime fields."""

from operator import methodcaller

from report import VERDICT, Table, at_most, milliseconds, progress
from timing import best_times, uncached
from workloads import field, uniform

# (p, k): (n, the most that pluq() may cost, in units of pluq() over GF(p))
FIELDS = {
    (2, 2): (6000, 6),
    (2, 4): (6000, 15),
    (2, 8): (4000, 40),
    (3, 2): (4000, 6),
    (3, 5): (3000, 20),
}


def planes(options):
    print("pluq() of uniform matrices, with the transfer from Sage.")
    table = Table("field:-8", "n:5", "GF(p^k), ms:11", "GF(p), ms:9", *VERDICT)
    for (p, k), (own_n, target) in FIELDS.items():
        if options.p and p**k not in options.p:
            continue
        for n in options.n or (own_n,):
            name = f"GF({p}^{k})"
            progress(f"{name}, n = {n}")
            matrices = [uniform(field(order), n).matrix for order in (p**k, p)]
            timers = [uncached(methodcaller("pluq"), matrix) for matrix in matrices]
            ours, unit = best_times(timers, options.seconds)
            verdict = at_most(ours / unit, target if n == own_n else None)
            table.row(name, n, milliseconds(ours), milliseconds(unit), *verdict)
