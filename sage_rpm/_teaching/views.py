"""The objects that ``elimination_steps`` returns."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

from sage.misc.latex import LatexExpr

from .._basics.interrupts import at_safe_points
from .._basics.strategy import Position
from .._native.interrupts import safe_points
from . import as_html, as_latex, as_text
from .scenes import Operation, Scene


class _View:
    """Some scenes of an elimination, in every medium."""

    def __init__(self, heading: str, scenes: Sequence[Scene]) -> None:
        self._heading = heading
        self._scenes = scenes

    @at_safe_points
    def __repr__(self) -> str:
        return as_text.render(self._heading, self._scenes)

    @at_safe_points
    def _repr_html_(self) -> str:
        return as_html.render(self._heading, self._scenes)

    @at_safe_points
    def _latex_(self) -> str:
        return as_latex.render(self._heading, self._scenes)

    def latex(self) -> Any:
        r"""
        Return LaTeX for math mode, as ``latex(self)`` does. It needs ``amsmath``.

        OUTPUT: a ``LatexExpr``, with the pivot boxed and the other candidates underlined

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: elimination_steps(matrix(QQ, [[2, 3]]), search='row')[0].latex()
            \begin{array}{l}
            \text{Step 1: pivot (0, 1), chosen from (0, 0), (0, 1)} \\
            ...r}0 & \underline{2} & \boxed{3}
            ...
        """
        return LatexExpr(self._latex_())

    def plot(self) -> Any:
        r"""
        Return a picture of the working matrix before and after each pivot.

        The pivot is boxed, the other candidates are dashed, and finished rows and columns are grey.
        Beyond 12 rows or columns, a non-zero entry is a dot. A picture holds at most 50 steps.

        OUTPUT: a ``Graphics``

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: elimination_steps(matrix(QQ, [[0, 1], [2, 3]])).plot()
            Graphics object consisting of ... graphics primitives
        """
        from . import as_picture

        with safe_points:
            return as_picture.render(self._heading, self._scenes)

    def animate(self) -> Any:
        r"""
        Return an animation with three frames a pivot: search, permutation and update.

        OUTPUT: an ``Animation``, which ``show()`` plays and ``save('steps.gif')`` writes

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: len(elimination_steps(matrix(QQ, [[0, 1], [2, 3]])).animate())
            6
        """
        from . import as_picture
        from .animation import Slideshow

        with safe_points:
            return Slideshow(as_picture.frames(self._heading, self._scenes))


class Step(_View):
    """One pivot of an elimination."""

    def __init__(self, scene: Scene) -> None:
        super().__init__("", [scene])
        self._scene = scene

    @property
    def candidates(self) -> list[Position]:
        r"""
        The sorted list of the positions in ``A`` that the search allowed.

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: elimination_steps(matrix(QQ, [[0, 1], [2, 3]]), search='product')[0].candidates
            [(0, 1), (1, 0)]
        """
        return sorted(self._scene.before.candidates)

    @property
    def pivot(self) -> Position:
        r"""
        The position in ``A`` of the candidate that was chosen.

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: [step.pivot for step in elimination_steps(matrix(QQ, [[0, 1], [2, 3]]))]
            [(0, 1), (1, 0)]
        """
        after = self._scene.after
        return after.rows[after.done - 1], after.cols[after.done - 1]

    @property
    def matrix(self) -> Any:
        r"""
        The working matrix after this step: permuted, with zeros below the pivots.

        That of the last step is the factor `U` of :func:`pluq` above rows of zeros.

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: elimination_steps(matrix(QQ, [[0, 1], [2, 3]]))[0].matrix
            [1 0]
            [0 2]
        """
        return copy(self._scene.after.matrix)

    @property
    def operations(self) -> list[Operation]:
        r"""
        The row operations, as triples ``(i, c, k)``: ``c`` times row ``k`` was subtracted from row
        ``i``.

        Rows are numbered as in ``A``, and ``c`` is a non-zero element of the fraction field. The
        list follows the rows of :attr:`matrix` from the top.

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: A = matrix(QQ, [[2, 1, 1], [4, 2, 5], [-1, 1, 0]])
            sage: steps = elimination_steps(A)
            sage: steps[0].operations
            [(1, 2, 0), (2, -1/2, 0)]

        Replayed on ``A``, they leave the rows of `U`::

            sage: F = A.pluq()
            sage: for step in steps:
            ....:     for i, c, k in step.operations:
            ....:         A.add_multiple_of_row(i, k, -c)
            sage: A[F.row_order(), F.column_order()] == F.upper()
            True
        """
        return list(self._scene.operations)

    @property
    def assumptions(self) -> list[Any]:
        r"""
        The list of the elements of the base ring that must not vanish for this step to hold.

        They are the factors of the pivot's numerator that hold a variable and, in the first step,
        those of the denominators in ``A``. So the list is empty over a ring with no variables. At
        values where no assumption of this step or an earlier one vanishes, the step is also one
        of the matrix of those values. The other values are cases to be done apart.

        Polynomials are factored up to degree 32, over ``ZZ``, ``QQ``, number fields and finite
        fields, if Sage has a library for it. Others are left whole. Where their coefficients are
        fractions in other variables, the denominators of those are listed too.

        EXAMPLES::

            sage: from sage_rpm import elimination_steps
            sage: t = polygen(QQ, 't')
            sage: A = matrix([[t - 1, 2], [1, t]])
            sage: steps = elimination_steps(A)
            sage: [step.assumptions for step in steps]
            [[t - 1], [t - 2, t + 1]]

        In each case that they set aside, the pivots are different::

            sage: [A(t=value).pluq().pivots() for value in (0, 1, 2)]
            [((0, 0), (1, 1)), ((0, 1), (1, 0)), ((0, 0),)]
        """
        return list(self._scene.assumptions)


class Steps(_View, Sequence[Any]):
    """The steps of an elimination. An index gives a step, and a slice gives steps."""

    def __init__(self, heading: str, steps: Sequence[Step]) -> None:
        super().__init__(heading, [step._scene for step in steps])
        self._steps = steps

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Steps(self._heading, self._steps[index])
        return self._steps[index]
