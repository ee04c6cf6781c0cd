"""Characteristic and minimal polynomials, with the arguments of Sage's methods."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from .._basics.rings import check_matrix
from .._basics.strategy import check_proof
from .._forms.polynomials import polynomial
from .._native.doors import Door
from . import _sizes as sizes
from ._arguments import options_of
from ._families import family_of
from ._manners import probed

_UNDERSTOOD: dict[str, dict[str, tuple[Any, ...] | None]] = {
    "charpoly": {"var": None},
    "minpoly": {"var": None, "proof": (None, True, False)},
}
_PROBE_VARIABLE = "probe"


def least_size(family: str) -> int:
    """Sage's LinBox can be wrong at any size, and its other methods gain microseconds at most."""
    if family in sizes.UNMEASURED:
        return sizes.UNMEASURED[family][0]
    return 0 if any(ring in family for ring in ("GF(", "ZZ", "QQ")) else sizes.NO_ENGINE


class PolynomialCall(NamedTuple):
    """A call that we will answer."""

    name: str
    A: Any
    family: str
    variable: str
    keys: tuple[str, ...]  # under which Sage's method looks for the answer in the cache

    def answer(self, proof: bool) -> Any:
        return polynomial(self.A, self.variable, self.name == "minpoly", proof)


def consider_polynomial(
    name: str, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> PolynomialCall | None:
    """Return the call if it is ours."""
    family = family_of(A)
    if family is None or not least_size(family) <= A.nrows() == A.ncols():
        return None
    options: dict[str, Any] | None
    if len(arguments) + len(keywords) == 1 and (arguments or "var" in keywords):
        options = {"var": arguments[0] if arguments else keywords["var"]}
    else:
        options = options_of(type(A), name, arguments, keywords, _UNDERSTOOD[name])
    if options is None:
        return None
    variable = options.pop("var", "x")
    if not isinstance(variable, (str, Element)) or not str(variable).isidentifier():
        return None
    ring = A.base_ring()
    key = name, type(A), family, type(ring), ring.characteristic() == 2, *options
    keys = probed(key, partial(_probe, name, A, options))
    return None if keys is None else PolynomialCall(name, A, family, str(variable), keys)


def _probe(name: str, A: Any, options: dict[str, Any]) -> tuple[str, ...] | None:
    """Only the parent of Sage's answer is checked, since its value may be wrong by chance."""
    space = MatrixSpace(A.base_ring(), 2, sparse=A.is_sparse(), implementation=type(A))
    sample = space([[0, 1], [1, 1]])
    sages = getattr(sample, name)(_PROBE_VARIABLE, **options)
    # For a sparse integer matrix, Sage forgets the variable until it finds the answer in its cache.
    if sages.parent() is not PolynomialRing(A.base_ring(), sages.variable_name()):
        return None
    # A key that holds the variable is one that Sage writes and never reads.
    keys = map(str, sample._get_cache())
    return tuple(key for key in keys if key.startswith(name) and _PROBE_VARIABLE not in key)


def _take(
    name: str, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any], proof: Any
) -> Any:
    check_matrix(A)
    proof = check_proof(proof)
    call = consider_polynomial(name, A, arguments, keywords)
    return NotImplemented if call is None else call.answer(proof)


_CHARPOLY = Door("charpoly", partial(_take, "charpoly"), {})
_MINPOLY = Door("minpoly", partial(_take, "minpoly"), {})


def charpoly(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the characteristic polynomial, as ``A.charpoly()`` does.

    Over finite fields, ``ZZ`` and ``QQ`` it is proved, which Sage's default often is not.

    INPUT:

    - ``A`` -- a square matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.charpoly(matrix(QQ, [[1/2, 1], [3, 4]]))
        x^2 - 9/2*x - 1
        sage: linalg.charpoly(block_diagonal_matrix([jordan_block(0, 5)] * 8), 't')
        t^40
    """
    return _CHARPOLY.enter(A, args, kwds, proof)


def minpoly(A: Any, *args: Any, proof: bool | None = None, **kwds: Any) -> Any:
    r"""
    Return the minimal polynomial, as ``A.minpoly()`` does.

    Over finite fields, ``ZZ`` and ``QQ`` it is proved, which Sage's default often is not.

    INPUT:

    - ``A`` -- a square matrix
    - ``proof`` -- see :mod:`sage_rpm.linalg`; the other arguments are those of Sage's method

    EXAMPLES::

        sage: from sage_rpm import linalg
        sage: linalg.minpoly(matrix(GF(3), [[1, 1, 0], [0, 1, 0], [0, 0, 1]]))
        x^2 + x + 1
        sage: linalg.minpoly(block_diagonal_matrix([jordan_block(0, 5)] * 8), 't')
        t^5
    """
    return _MINPOLY.enter(A, args, kwds, proof)
