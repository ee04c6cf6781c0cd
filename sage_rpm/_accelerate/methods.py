"""What a replaced method does: linalg's answer, and then Sage's cache as Sage would leave it."""

from __future__ import annotations

from time import perf_counter
from typing import Any

from sage.misc.verbose import get_verbose
from sage.rings.integer_ring import ZZ

from .._native import core
from .._native.hooks import exchange_entries
from .._native.interrupts import safe_points
from ..linalg import _sizes as sizes
from ..linalg._answers import Answer, rref_from
from ..linalg._families import family_of
from ..linalg._manners import Manner, facts_of_matrix, facts_of_result, is_ranked_by_flint, probing
from ..linalg._products import multiply, passes_probe
from ..linalg._questions import QUESTIONS
from ..linalg._taking import Taken, consider, has_default_class, is_large
from . import report

# Each method that is replaced, with the keys of the cache from which Sage answers it at once. The
# others that eliminate, such as rref(), solve_left(), det() and the kernels, lead to these.
METHODS = {
    "rank": ("rank", "in_echelon_form"),
    "pivots": ("pivots", "in_echelon_form"),
    "pivot_rows": ("pivot_rows",),
    "echelon_form": ("in_echelon_form",),
    "echelonize": ("in_echelon_form",),
    "right_kernel_matrix": (),
    "solve_right": (),
    "determinant": ("det", "charpoly"),
    "inverse": (),
    "__invert__": (),
}


def is_watched() -> bool:
    """A probe needs Sage's own method, and so does a user who has asked for its messages."""
    return probing.now or get_verbose() > 0


def take_method(name: str, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    start, cache = perf_counter(), A._cache or ()
    if any(key in cache for key in METHODS[name]) or is_watched():
        return NotImplemented
    taken = consider(QUESTIONS[name], A, arguments, keywords, sizes.for_accelerate)
    if taken is None or not taken.manner.is_sages or (name == "echelonize" and A.is_immutable()):
        return NotImplemented
    # Sage's method may start from an echelon form or pivots that another has left.
    if name in ("rank", "pivots", "echelon_form") and _starts_from_cache(taken, cache):
        return NotImplemented
    if name == "rank" and A.base_ring() is ZZ and not is_ranked_by_flint(A):
        taken = taken._replace(call=taken.call._replace(proof=False))
    try:
        answer = taken.answer()
        if answer is None:
            return NotImplemented
        result = (_in_place if name == "echelonize" else _cached)(taken, answer)
    except MemoryError:  # Sage's way may need less
        return NotImplemented
    except (ValueError, ZeroDivisionError):
        report.record(name, A.base_ring(), perf_counter() - start)
        raise
    report.record(name, A.base_ring(), perf_counter() - start)
    return result


def _starts_from_cache(taken: Taken, cache: Any) -> bool:
    keys = taken.manner.left_with_matrix
    if taken.question.name == "rank" and "pivots" in keys and "pivots" in cache:
        return True
    return any(key in cache for key in keys if key.startswith("echelon_form"))


def _fill(A: Any, keys: dict[str, type], facts: dict[str, Any], form: Any) -> None:
    cache = A._get_cache()
    for key, kind in keys.items():
        if key in facts:
            cache.setdefault(key, kind(facts[key]) if key != "det" else facts[key])
        elif key.startswith("echelon_form") and form is not None:
            cache.setdefault(key, form)


def _marked(manner: Manner, answer: Answer) -> Any:
    if answer.pivots is not None:
        _fill(answer.value, manner.left_with_result, facts_of_result(answer), answer.value)
    return answer.value


def _cached(taken: Taken, answer: Answer) -> Any:
    A, name, keys = taken.call.A, taken.question.name, taken.manner.left_with_matrix
    result, facts = _marked(taken.manner, answer), facts_of_matrix(answer)
    if name == "determinant":
        facts["det"] = result
    elif name == "rank" and not taken.call.proof:
        facts = {"rank": facts["rank"]}
    form = result if name == "echelon_form" else None
    if form is None and "echelon_form" in keys and "echelon_form" not in (A._cache or ()):
        form = _echelon_form_on_the_way(A, answer)
    _fill(A, keys, facts, form)
    return result


def _echelon_form_on_the_way(A: Any, answer: Answer) -> Any:
    """
    Return the echelon form that Sage would have passed through, if it costs little more.

    It may cost far more than the answer where entries grow or fill in. Sage then computes it if it
    is asked for.
    """
    if answer.elimination is None or A.is_sparse() or not core.supports(A.base_ring()):
        return None
    taken = consider(QUESTIONS["echelon_form"], A, (), {}, lambda *_: (1, 1))
    if taken is None:
        return None
    with safe_points:
        form = rref_from(answer.elimination)
        return _marked(taken.manner, form._replace(value=taken.manner.finish(form, A)))


def _in_place(taken: Taken, answer: Answer) -> None:
    """The entries change all at once, so an interrupt leaves the matrix as it was or as it ends."""
    A = taken.call.A
    A._cache = None
    if core.direct_transfers():
        exchange_entries(A, answer.value)
    else:
        A[:, :] = answer.value
    _marked(taken.manner, answer._replace(value=A))


def take_product(A: Any, B: Any) -> Any:
    start, ring = perf_counter(), A.base_ring()
    if B.base_ring() is not ring or A.ncols() != B.nrows() or is_watched():
        return NotImplemented
    family = family_of(A)
    if family is None or not is_large(sizes.for_accelerate(family, "product"), A, B):
        return NotImplemented
    if not has_default_class(A) or not passes_probe(A, family):
        return NotImplemented
    try:
        result = multiply(A, B)
    except MemoryError:
        result = None
    if result is None:
        return NotImplemented
    report.record("product", ring, perf_counter() - start)
    return result
