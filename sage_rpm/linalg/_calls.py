"""What the functions of linalg do with a call that is large enough to be looked at."""

from __future__ import annotations

from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector, coercion_model

from .._basics.rings import check_matrix
from .._basics.strategy import check_proof
from .._native.doors import Door
from . import _sizes as sizes
from ._answers import is_over_field
from ._families import families_of, family_of
from ._products import multiply
from ._questions import QUESTIONS, Question
from ._taking import consider, has_default_class, is_large


def door(name: str) -> Door:
    question = QUESTIONS[name]
    return Door(name, partial(_take, question), sizes.gate(question.column))


def door_to_integer_rank() -> Door:
    """Its calls name the one algorithm of Sage's that is proved, for the sizes that go there."""

    def take(A: Any, _arguments: Any, _keywords: Any, proof: Any) -> Any:
        return _take(QUESTIONS["rank"], A, (), {}, proof)

    return Door("rank", take, sizes.gate("rank"))


def _note_class(cls: type, column: str) -> None:
    gate = sizes.gate(column)
    if cls not in gate:
        each = (min(sizes.for_linalg(family, column)) for family in families_of(cls))
        gate[cls] = min(each, default=sizes.NO_ENGINE)


def _take(
    question: Question, A: Any, arguments: tuple[Any, ...], keywords: dict[str, Any], proof: Any
) -> Any:
    check_matrix(A)
    proof = check_proof(proof)
    _note_class(type(A), question.column)
    taken = consider(question, A, arguments, keywords, sizes.for_linalg)
    if taken is None:
        return NotImplemented
    answer = taken._replace(call=taken.call._replace(proof=proof, keeps=True)).answer()
    return NotImplemented if answer is None else answer.value


def with_proof(A: Any, keywords: dict[str, Any], proof: Any) -> dict[str, Any]:
    """Sage's kernels take ``proof`` over ``ZZ``, and refuse it over other rings."""
    is_passed_on = proof is not None and isinstance(A, Matrix) and A.base_ring() is ZZ
    return {**keywords, "proof": proof} if is_passed_on else keywords


def over_one_ring(A: Any, B: Any) -> tuple[Any, Any]:
    """Return a system as Sage's solvers would convert it, where we have an engine for that."""
    if not isinstance(A, Matrix) or not isinstance(B, (Matrix, Vector)):
        return A, B
    ring, other = A.base_ring(), B.base_ring()
    if other is not ring and other.is_exact() and other.has_coerce_map_from(ring):
        A = A if ring is ZZ and other is QQ else A.change_ring(other)
    if type(A).__name__ == "Matrix_mod2_dense":  # it takes any other class for its own, and crashes
        if isinstance(B, Vector):
            return A, B.dense_vector()
        if B.base_ring() is A.base_ring() and type(B) is not type(A):
            return A, A.matrix_space(*B.dimensions())(B.list())
        return A, B.dense_matrix()
    return A, B


_ECHELON_FORM = door("echelon_form")


def extended_echelon_form(A: Any, subdivide: Any, keywords: dict[str, Any], proof: Any) -> Any:
    check_matrix(A)
    if subdivide not in (True, False) or not family_of(A) or not is_over_field(A):
        check_proof(proof)
        return A.extended_echelon_form(subdivide, **keywords)
    extended = A.augment(A.matrix_space(A.nrows(), A.nrows()).one())
    form = _ECHELON_FORM.enter(extended, (), keywords, proof)
    if subdivide:
        rank, size = int(A.nrows()), int(A.ncols())
        while rank and not any(form[rank - 1, j] for j in reversed(range(size))):
            rank -= 1
        form = form.__copy__()
        form.subdivide(rank, size)
        form.set_immutable()
    return form


def product(A: Any, B: Any) -> Any:
    """Convert the factors as ``A * B`` does, and keep the subdivisions that it keeps."""
    check_matrix(A)
    _note_class(type(A), "product")
    if not isinstance(B, Matrix) or A.ncols() != B.nrows():
        return A * B
    shortest, left, right = min(*A.dimensions(), B.ncols()), A, B
    if shortest == 0 or not (has_default_class(A) and has_default_class(B)):
        return A * B
    if A.base_ring() is not B.base_ring():
        try:
            ring = coercion_model.common_parent(A.base_ring(), B.base_ring())
        except TypeError:
            return A * B
        left, right = A.change_ring(ring), B.change_ring(ring)
    if left.is_sparse() != right.is_sparse():
        left, right = left.dense_matrix(), right.dense_matrix()
    family = family_of(left)
    if family is None or not is_large(sizes.for_linalg(family, "product"), left, right):
        return A * B
    result = multiply(left, right)
    if result is None:
        return A * B
    (rows, inner), (middle, columns) = A.subdivisions(), B.subdivisions()
    if A.parent() is not B.parent() and inner == middle and (rows or columns):
        result.subdivide(rows, columns)
    return result
