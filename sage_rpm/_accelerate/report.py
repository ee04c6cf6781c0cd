"""The count of the calls that were taken."""

from __future__ import annotations

from typing import Any

from sage.structure.coerce_dict import MonoDict

_NAMES = {"__invert__": "inverse"}
_calls: dict[tuple[str, str], list[float]] = {}  # by method and ring: how many, and their seconds
_ring_names = MonoDict()  # it does not keep a ring alive


def clear() -> None:
    _calls.clear()


def record(method: str, ring: Any, seconds: float) -> None:
    if ring not in _ring_names:
        _ring_names[ring] = " ".join(repr(ring).split())
    totals = _calls.setdefault((_NAMES.get(method, method), _ring_names[ring]), [0, 0.0])
    totals[0] += 1
    totals[1] += seconds


def acceleration_report() -> Any:
    r"""
    Return the calls that :func:`accelerate` has taken since it was last switched on.

    OUTPUT: a ``table`` with a row for each method and base ring, the slowest first. It gives the
    number of calls and their seconds. A call is listed under the method that it leads to, so
    ``rref()`` counts as ``echelon_form``, and ``A ** k`` as its products.

    EXAMPLES::

        sage: import sage_rpm
        sage: A = random_matrix(GF(2^31 - 1), 50)
        sage: with sage_rpm.accelerated():
        ....:     B = A^4
        sage: print(sage_rpm.acceleration_report())
          method    ring                              count   seconds
        ...
          product   Finite Field of size 2147483647   2       ...
    """
    from sage.misc.table import table

    calls = sorted(_calls.items(), key=lambda item: -item[1][1])
    rows = [[*key, count, round(seconds, 6)] for key, (count, seconds) in calls]
    return table([["method", "ring", "count", "seconds"], *rows], header_row=True)
