"""The elements of matrix groups, which stand for their matrices."""

from __future__ import annotations

from typing import Any

from sage.structure.element import MultiplicativeGroupElement

# Classes are known by their modules, which a modular Sage may lack. Permutations have a matrix()
# too, but are left out: that of an element of PGL(2, q) is not the matrix that it stands for.
_MATRIX_GROUPS = ("sage.groups.matrix_gps.", "sage.groups.affine_gps.", "sage.modular.arithgroup.")


def matrix_of(A: Any) -> Any:
    """Return the matrix of an element of a matrix group, and anything else as it is."""
    if isinstance(A, MultiplicativeGroupElement) and any(
        cls.__module__.startswith(_MATRIX_GROUPS) for cls in type(A).__mro__
    ):
        return A.matrix()
    return A
