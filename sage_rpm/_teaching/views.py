"""The objects that ``elimination_steps`` returns."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

from sage.misc.latex import LatexExpr

from .._basics.strategy import Position
from . import as_html, as_latex, as_text
from .scenes import Scene


class _View:
    """Some scenes of an elimination, in every medium."""

    def __init__(self, heading: str, scenes: Sequence[Scene]) -> None:
        self._heading = heading
        self._scenes = scenes

    def __repr__(self) -> str:
        return as_text.render(self._heading, self._scenes)

    def _repr_html_(self) -> str:
        return as_html.render(self._heading, self._scenes)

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
