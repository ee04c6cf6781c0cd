"""
How each of Sage's classes hands over an answer.

They differ from each other, and from release to release: in the type of a rank, the sparsity of a
kernel, the text of an error and what is left in the cache. So none of that is written down here.
The first call of each kind puts a small matrix to Sage's own method, and sees. If Sage's answer is
not ours, the *probe* has failed, and such calls are left to Sage.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from sage.matrix.matrix_integer_dense import Matrix_integer_dense
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.randstate import seed
from sage.structure.element import Matrix, Vector, parent

from .._native.interrupts import safe_points
from . import _sizes as sizes
from ._answers import Answer, Call
from ._questions import Question

Outcome = TypeVar("Outcome")


class Manner(NamedTuple):
    kind: type  # of the result
    is_sparse: bool = False
    is_immutable: bool = False
    shares_identity: bool = False  # the echelon form of an invertible matrix is immutable anyway
    is_subdivided: bool = False  # as the matrix is
    is_negated: bool = False  # a computed basis may be minus the pivot basis
    is_sages: bool = True  # unless Sage computes another basis, or fails
    singular: tuple[type[Exception], tuple[Any, ...]] | None = None  # the error of an inverse
    left_with_matrix: dict[str, type] = {}  # the keys of its cache, with the type of each value
    left_with_result: dict[str, type] = {}

    def finish(self, answer: Answer, A: Any) -> Any:
        """Return our answer as Sage would hand it over."""
        value, is_identity = answer.value, (len(answer.pivots or ()),) * 2 == A.dimensions()
        if not isinstance(value, (Matrix, Vector)):
            return self.kind(value) if type(value) is int else value
        if value.is_sparse() != self.is_sparse:
            kind = "matrix" if isinstance(value, Matrix) else "vector"
            value = getattr(value, f"{'sparse' if self.is_sparse else 'dense'}_{kind}")()
        value = -value if self.is_negated else value
        if self.is_subdivided and A._subdivisions is not None:
            value.subdivide(*A.subdivisions())
        if self.is_immutable or (self.shares_identity and is_identity):
            value.set_immutable()
        return value


class _Probing(threading.local):
    now = False


probing = _Probing()  # while it is, the methods that accelerate() has replaced are Sage's own
_known: dict[tuple[Any, ...], Any] = {}


def probed(key: tuple[Any, ...], probe: Callable[[], Outcome]) -> Outcome | None:
    """Return what the probe for that key found, or ``None`` if Sage raised an error for it."""
    if key not in _known:
        before, probing.now = probing.now, True
        try:
            with safe_points, seed(0):
                _known[key] = probe()
        except MemoryError:
            return None
        except Exception:
            _known[key] = None
        finally:
            probing.now = before
    return _known[key]


def is_ranked_by_flint(A: Any) -> bool:
    """Tell whether this is an integer matrix whose rank Sage proves, and gives as an ``int``."""
    is_small = type(A) is Matrix_integer_dense and A.nrows() <= 6 and A.ncols() <= 6
    return is_small and A.height().ndigits() <= 100


def manner_of(question: Question, call: Call, family: str) -> Manner | None:
    """Return the manner of Sage's method for such a call, or ``None`` if it fails its probe."""
    ring = call.A.base_ring()
    options = [
        (name, (isinstance(value, Vector), value.is_sparse()) if name == "B" else value)
        for name, value in call.options.items()
    ]
    path = question.name == "rank" and is_ranked_by_flint(call.A)
    key = question.name, type(call.A), family, type(ring), type(ring.base_ring()), path, *options
    return probed(key, lambda: _probe(question, call, family))


def _sample(question: Question, call: Call, singular: bool = False) -> Call:
    """
    The square has determinant 1. The other tells the bases of a kernel apart, and has no echelon
    form over a ring in which 2 and ``x`` generate no principal ideal.
    """
    A, options = call.A, dict(call.options)
    x = A.base_ring().gen(0)
    rows = [[0, 0, x, 2, 0, 6, 2 * x], [0, 0, 2 * x, 4, 0, 12, 4 * x], [0, 0, 0, 1, 4, 2, 0]]
    rows = [[0] * 7, *rows, [0, 0, 2, 0, 7, 1, 3]]
    if question.name == "rank" and is_ranked_by_flint(A):
        rows = [row[1:] for row in rows]
    if question.is_square or "B" in options:
        rows = [[0, 0, 0, -1], [1, x, 0, 0], [0, 1, 3, 0], [1, x, 1 - singular, 0]]
    space = MatrixSpace(A.base_ring(), len(rows), len(rows[0]), sparse=A.is_sparse())
    sample = space(rows)
    sample.subdivide(1, 2)
    if type(sample) is not type(A):
        raise TypeError("small matrices are of another class")
    if "B" in options:
        sides = sample.transpose() * 2 + 1
        sides = sides.sparse_matrix() if options["B"].is_sparse() else sides.dense_matrix()
        options["B"] = sides.column(1) if isinstance(options["B"], Vector) else sides
    return Call(sample, options)


def _by_sage(question: Question, call: Call) -> Any:
    options = dict(call.options)
    arguments = [options.pop("B")] if "B" in options else []
    result = getattr(call.A, question.name)(*arguments, **options)
    return call.A if result is None else result  # echelonize() leaves its answer in the matrix


def _probe(question: Question, call: Call, family: str) -> Manner | None:
    answer, sample = question.answer(_sample(question, call)), _sample(question, call)
    if question.column == "solve" and family in sizes.CANNOT_SOLVE:
        return Manner(type(answer.value), is_sparse=True, is_sages=False)
    sages = _by_sage(question, sample)
    manner = Manner(type(sages), left_with_matrix=_kept(sample.A, facts_of_matrix(answer), sages))
    if isinstance(sages, (Matrix, Vector)):
        manner = manner._replace(is_sparse=sages.is_sparse(), is_immutable=sages.is_immutable())
    if isinstance(sages, Matrix):
        manner = manner._replace(
            is_subdivided=sages._subdivisions is not None,
            left_with_result=_kept(sages, facts_of_result(answer), sages),
        )
    ours = manner.finish(answer, sample.A)
    if parent(ours) is not parent(sages):
        return None
    if isinstance(ours, Matrix) and ours.subdivisions() != sages.subdivisions():
        return None
    if ours != sages:
        if call.options.get("basis") != "computed":
            return None
        manner = manner._replace(is_negated=ours == -sages, is_sages=ours == -sages)
    if question.column == "rref":
        square = _sample(question._replace(is_square=True), call)
        return manner._replace(shares_identity=_by_sage(question, square).is_immutable())
    if question.column != "inverse":
        return manner
    try:
        _by_sage(question, _sample(question, call, singular=True))
    except ArithmeticError as error:
        return manner._replace(singular=(type(error), error.args))
    return None


def _kept(A: Any, facts: dict[str, Any], result: Any) -> dict[str, type]:
    """Return the keys under which Sage has cached a fact that we know too, or an echelon form."""
    return {
        key: type(value)
        for key, value in A._get_cache().items()
        if (key in facts and value == type(value)(facts[key]))
        or (str(key).startswith("echelon_form") and (value is result or key == "echelon_form"))
        or (key == "det" and value is result)
    }


def facts_of_matrix(answer: Answer) -> dict[str, Any]:
    """Return what the elimination shows of the matrix, by the keys of Sage's cache."""
    e = answer.elimination
    if e is None:
        return {}
    return {"rank": e.rank, "pivots": sorted(e.pivot_cols), "pivot_rows": sorted(e.pivot_rows)}


def facts_of_result(answer: Answer) -> dict[str, Any]:
    if answer.pivots is None:
        return {}
    rank = len(answer.pivots)
    return {
        "in_echelon_form": True,
        "rank": rank,
        "pivots": answer.pivots,
        "pivot_rows": range(rank),
    }
