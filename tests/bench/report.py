"""Tables that grow a row at a time."""

import math
import sys


def progress(text=""):
    """Shows what is being done, on a terminal, until the next line is printed."""
    if sys.stderr.isatty():
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)


class Table:
    """Columns are given as `heading:width`; a negative width aligns to the left."""

    def __init__(self, *columns):
        headings, widths = zip(*(column.rsplit(":", 1) for column in columns))
        self.widths = [int(width) for width in widths]
        self.row(*headings)
        self.row(*("-" * abs(width) for width in self.widths))

    def row(self, *cells):
        progress()
        line = "  ".join("%*s" % pair for pair in zip(self.widths, cells))  # noqa: UP031
        print(line.rstrip(), flush=True)


def power(number):
    """Writes 251 as it is, and 2147483647 as 2^31-1."""
    exponent = round(math.log2(number))
    offset = int(number) - 2**exponent
    return f"2^{exponent}{offset:+}" if exponent > 23 and abs(offset) < 1000 else str(number)


def milliseconds(seconds):
    return f"{seconds * 1e3:.{3 if seconds < 0.01 else 1}f}"


def at_least(ratio, target):
    """The cells for a ratio, its target and the verdict."""
    return _judge(ratio, target, target and ratio >= target, ">=")


def at_most(ratio, target):
    return _judge(ratio, target, target and ratio <= target, "<=")


def _judge(ratio, target, met, sign):
    if target is None:
        return f"{ratio:.2f}", "", ""
    return f"{ratio:.2f}", f"{sign} {target:g}", "ok" if met else "MISSED"


VERDICT = ("ratio:8", "target:7", "verdict:-7")
