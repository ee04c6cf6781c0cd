"""Builds and drives the programs of peers/. Their protocol is described in peers/serve.hpp."""

import math
import os
import signal
import subprocess
import tempfile

# Each program and its name in the tables. The likely winners come first, since their time is the
# limit for the rest.
WORD_SIZE = {
    "ffpack_balanced_float": "FFPACK ModularBalanced<float>",
    "ffpack_balanced_double": "FFPACK ModularBalanced<double>",
    "ffpack_float": "FFPACK Modular<float>",
    "ffpack_double": "FFPACK Modular<double>",
    "flint_nmod": "FLINT nmod_mat_lu",
    "ffpack_int64": "FFPACK Modular<int64_t>",
    "ffpack_balanced_int64": "FFPACK ModularBalanced<int64_t>",
    "ntl_gauss": "NTL gauss",
}
NAMES = {
    **WORD_SIZE,
    "ffpack_fsytrf_float": "fsytrf_RPM on floats",
    "ffpack_fsytrf_double": "fsytrf_RPM on doubles",
    "ffpack_orders_float": "LTBruhatGen on floats",
    "ffpack_orders_double": "LTBruhatGen on doubles",
    "phat_by_columns": "PHAT by columns",
    "phat_by_rows": "PHAT by rows",
    "m4ri_pluq": "M4RI mzd_pluq",
    "m4rie_ple": "M4RIE mzed_ple",
    "flint_fq_zech": "fq_zech_mat_lu",
    "flint_fq_nmod": "fq_nmod_mat_lu",
    "flint_fmpz_mod": "fmpz_mod_mat_lu",
    "flint_fmpz": "fmpz_mat_fflu",
}


def libraries(output):
    return subprocess.check_output([output / "peers" / "library_info"], text=True).strip()


def candidates(ring):
    """The programs that may be the fastest over the field."""
    if ring.characteristic() == 0:
        return ["flint_fmpz"]
    if ring.characteristic() == 2 and 1 < ring.degree() <= 16:
        return ["m4rie_ple"]
    if ring.degree() > 1:
        return ["flint_fq_zech", "flint_fq_nmod"] if ring.order() <= 2**20 else ["flint_fq_nmod"]
    if ring.order() == 2:
        return ["m4ri_pluq"]
    return list(WORD_SIZE) if ring.order() < 2**64 else ["flint_fmpz_mod"]


def write_matrix(matrix, file):
    if matrix.is_sparse():
        positions = matrix.nonzero_positions()
        print(*matrix.dimensions(), len(positions), file=file)
        print("\n".join(f"{i} {j}" for i, j in positions), file=file, flush=True)
        return
    ring = matrix.base_ring()
    degree = ring.degree()
    modulus = ring.modulus().list() if degree > 1 else [0, 1]
    print(*matrix.dimensions(), ring.characteristic(), degree, *modulus, file=file)
    if degree > 1:
        for entry in matrix.list():
            print(*entry.polynomial().padded_list(degree), file=file)
    elif ring.is_finite() and hasattr(matrix, "_export_as_string"):
        print(matrix._export_as_string(), file=file)
    else:
        entries, width = matrix.list(), matrix.ncols()
        for start in range(0, len(entries), width):
            print(" ".join(map(str, map(int, entries[start : start + width]))), file=file)
    file.flush()


class Peer:
    """One running program."""

    def __init__(self, program, matrix_file):
        self.name = program.name
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([program, matrix_file], stdin=pipe, stdout=pipe, bufsize=0)

    def run(self, rank, limit):
        """The seconds of one elimination; infinite if it is declined, late or wrong."""
        self.process.stdin.write(f"{limit or 0}\n".encode())
        answer = self.process.stdout.readline().split()
        if answer == [b"declined"] or (not answer and self.process.wait() == -signal.SIGALRM):
            return math.inf
        if not answer or int(answer[1]) != rank:
            problem = f"finds rank {int(answer[1])}, not {rank}" if answer else "has crashed"
            print(f"{NAMES[self.name]} {problem}: left out", flush=True)
            return math.inf
        return float(answer[0])

    def stop(self):
        self.process.kill()
        self.process.communicate()


class Race:
    """A timer of the fastest of several peers on one matrix. Those far behind drop out.

    `times` holds the best seconds of each peer that has finished a run.
    """

    def __init__(self, programs, matrix, rank, output, limit=None):
        self.directory = output / "peers"
        self.rank = rank
        self.limit = limit
        self.running = dict.fromkeys(programs)
        self.times = {}
        self.file = tempfile.NamedTemporaryFile("w", dir=output)  # noqa: SIM115
        write_matrix(matrix, self.file)

    def __enter__(self):
        # On a shared host each core has slow spells of its own, so we and the peers keep to one.
        self.cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
        if self.cores:
            os.sched_setaffinity(0, {max(self.cores)})
        return self

    def __exit__(self, *exception):
        if self.cores:
            os.sched_setaffinity(0, self.cores)
        for name in list(self.running):
            self._drop(name)
        self.file.close()

    def __call__(self):
        for name in list(self.running):
            seen_before = name in self.times
            limit = 2 * self.best() + 0.25 if self.times else self.limit
            self.running[name] = self.running[name] or Peer(self.directory / name, self.file.name)
            # A peer that has finished once is not cut short: it would be by noise.
            seconds = self.running[name].run(self.rank, None if seen_before else limit)
            if seconds < math.inf:
                self.times[name] = min(seconds, self.times.get(name, math.inf))
            if seconds == math.inf or (seen_before and self.times[name] > 1.3 * self.best()):
                self._drop(name)
        return self.best()

    def best(self):
        return min(self.times.values(), default=math.inf)

    def leaders(self, margin=1):
        """The peers within `margin` times the best time, fastest first."""
        close = [name for name, seconds in self.times.items() if seconds <= margin * self.best()]
        return sorted(close, key=self.times.get)

    def _drop(self, name):
        if peer := self.running.pop(name):
            peer.stop()
