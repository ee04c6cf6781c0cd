"""Benchmarks sage_rpm against other libraries and against its own targets.

Run it with Sage's Python, or as `make bench BENCH="ARGUMENTS"`. A wrong answer ends the run with an
error; a missed target is only marked.
"""

import argparse
import importlib
import os
import re
import subprocess
import sys
import time
from pathlib import Path

# name: (module, what it measures). The section is the module's function of that name.
SECTIONS = {
    "primes": ("versus", "pluq() against the fastest peer, n = 2000"),
    "gf2": ("versus", "pluq() over GF(2) against M4RI, n = 8000"),
    "small": ("versus", "pluq() against the fastest peer, n = 200 and 700"),
    "dense": ("versus", "pluq() of uniform matrices against the fastest peer"),
    "ranks": ("versus", "pluq() of uniform matrices against Sage's rank()"),
    "avx2": ("versus", "AVX2 forced, against peers on OpenBLAS's Haswell kernel"),
    "blas": ("versus", "the OpenBLAS path forced, against the fastest peer"),
    "shapes": ("versus", "other ranks and shapes, against the fastest peer"),
    "large": ("versus", "pluq() against the fastest peer, n = 8000"),
    "kernels": ("rates", "the modular product against the peak of its instruction"),
    "planes": ("planes", "pluq() over small extension fields, in units of their prime fields"),
    "share": ("costs", "the rate of a full-rank elimination, as a share of our product's"),
    "threads": ("costs", "two threads against one, full rank"),
    "tiny": ("costs", "rank_profile_matrix() against Sage's rank(), 4 x 4"),
    "memory": ("costs", "peak extra memory of pluq()"),
    "forms": ("costs", "leu(), reduced echelon form and inverse, in units of pluq()"),
    "fields": ("fields", "rank_profile_matrix() against Sage's pivots() over other fields"),
    "integers": ("exact", "answers over ZZ and QQ against Sage's own methods"),
    "extremes": ("exact", "the same on long entries, denominators, tiny sizes and long shapes"),
    "rings": ("exact", "the same over number fields and polynomials"),
    "sparse": ("sparse", "row_rank_profile() of sparse matrices against PHAT and Sage"),
    "scaling": ("sparse", "time and memory of large sparse matrices, factors included"),
    "saving": ("sparse", "saving and loading a PLUQ against its matrix"),
    "cliffs": ("cliffs", "matrices that fill in, or whose answers are far below their bounds"),
    "cliff_search": ("cliffs", "drawn sparse cases in which Sage or our dense route is the faster"),
    "strategies": ("structured", "the other strategies that reveal the rank profile matrix"),
    "symmetric": ("structured", "ldlt() against pluq() and FFPACK's fsytrf_RPM"),
    "orders": ("structured", "quasiseparable_orders() against FFPACK's LTBruhatGen"),
    "stack": ("structured", "adding rows to an elimination, in units of pluq()"),
    "charpoly": ("krylov", "linalg.charpoly() against Sage and the newest FLINT"),
    "invariants": ("krylov", "the same with many invariant factors, in units of a uniform matrix"),
    "hecke": ("krylov", "decomposing modular symbols, with and without accelerate()"),
    "programs": ("whole_programs", "whole programs, with accelerate() and without"),
    "tiny_linalg": ("whole_programs", "linalg against Sage's methods on small matrices"),
    "crossovers": ("crossovers", "the sizes from which accelerate() should take a call"),
    "figure": ("figure", "the paper's Figure 1: effective Gfops of each variant"),
}

# Libraries read these when they load, so such a section gets a process of its own.
SECTION_ENVIRONMENTS = {"avx2": {"SAGE_RPM_KERNEL": "avx2", "OPENBLAS_CORETYPE": "Haswell"}}


def integer(text):
    """Parses 251, 2^8 or 2^31-1."""
    match = re.fullmatch(r"(\d+)(?:\^(\d+)([+-]\d+)?)?", text)
    if not match:
        raise ValueError(text)
    return int(match[1]) ** int(match[2] or 1) + int(match[3] or 0)


def parse_arguments():
    sections = "\n".join(f"  {name:12}{title}" for name, (_, title) in SECTIONS.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"sections:\n{sections}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help="default: all")
    add("-p", nargs="+", type=integer, help="these field sizes, such as 251 2^31-1; 0 is QQ")
    add("-n", nargs="+", type=int, help="these sizes in place of a section's own")
    add("--seconds", type=float, default=1.0, help="least time to spend timing a row (1)")
    add("--limit", type=float, default=5.0, help="seconds allowed for a call of Sage's (5)")
    add("--no-peers", action="store_true", help="time sage_rpm alone")
    add("--keep-environment", action="store_true", help="obey OPENBLAS_CORETYPE")
    add(
        "--output",
        type=Path,
        default=Path(__file__).resolve().parents[2] / "build" / "bench",
        help="directory for the peers and the plot (build/bench)",
    )
    options = parser.parse_intermixed_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(SECTIONS)}")
    return options


def run_apart(name, options):
    """Runs one section in a new process that has the section's environment."""
    command = [sys.executable, __file__, name, "--keep-environment", f"--output={options.output}"]
    command += [f"--seconds={options.seconds}", *["--no-peers"] * options.no_peers]
    for flag, values in ("-p", options.p), ("-n", options.n):
        command += [flag, *map(str, values)] if values else []
    print(flush=True)
    subprocess.run(command, env={**os.environ, **SECTION_ENVIRONMENTS[name]}, check=True)


def main():
    options = parse_arguments()
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", SAGE_RPM_NUM_THREADS="1")
    if not options.keep_environment:
        os.environ.pop("OPENBLAS_CORETYPE", None)
        os.environ.pop("OPENBLAS_L2_SIZE", None)
    sys.path.append(str(Path(__file__).resolve().parents[1]))  # for sparse_workloads and isolation
    import machine  # Loads Sage and OpenBLAS, so it follows the changes to the environment.

    machine.describe(options)
    for name in options.sections or SECTIONS:
        module, title = SECTIONS[name]
        environment = SECTION_ENVIRONMENTS.get(name, {})
        if not machine.can_run(environment.get("SAGE_RPM_KERNEL")):
            print(f"\n== {name}: skipped, this CPU cannot run that kernel")
        elif environment.items() <= os.environ.items():
            print(f"\n== {name}: {title}", flush=True)
            start = time.perf_counter()
            getattr(importlib.import_module(module), name)(options)
            print(f"({time.perf_counter() - start:.0f} s)", flush=True)
        else:
            run_apart(name, options)


if __name__ == "__main__":
    main()
