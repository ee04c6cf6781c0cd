"""The section that compares each way to multiply with the peak rate of its instruction."""

import subprocess

from programs import build
from report import Table, power
from versus import TARGETS
from workloads import chosen_primes


def kernels(options):
    print("G multiply-adds a second, packing and reduction included. Each costs `products` of the")
    print("instruction's, whose peak is that of a loop on registers, with its addition if need be.")
    program = build("kernels", options.output) / "kernel_rates"
    primes = [str(p) for p in chosen_primes(options, TARGETS) if p > 2]
    columns = "kernel:-8", "p:8", "n:5", "instruction:-19", "split:-10", "products:8"
    table = Table(*columns, "rate:6", "peak:6", "share:5")
    for n in options.n or [768]:
        command = [program, str(n), str(options.seconds / 2), *primes]
        for line in subprocess.check_output(command, text=True).splitlines():
            kernel, p, instruction, split, products, *rates = line.split()
            rate, peak = map(float, rates)
            share = (f"{peak:.1f}", f"{rate * int(products) / peak:.0%}") if peak else ()
            table.row(kernel, power(int(p)), n, instruction, split, products, f"{rate:.1f}", *share)
