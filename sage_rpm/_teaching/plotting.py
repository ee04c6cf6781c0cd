"""The way into the picture of a rank profile matrix, which loads Sage's plotting on demand."""

from __future__ import annotations

from typing import Any

from .._basics.rings import check_matrix
from .._forms.profiles import leading_shape
from .._methods import pluq
from .labels import check_start


def plot_rank_profile(
    A: Any, nrows: int | None = None, ncols: int | None = None, start: int = 0
) -> Any:
    r"""
    Return a picture of the rank profile matrix of ``A``.

    The pivots are discs. They lie over the ranks of the leading submatrices, which rise in
    staircases: up to 16 rows and columns each cell shows its rank, and beyond that some staircases
    are labelled. Bars in the margins mark the row and column rank profiles.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain

    - ``nrows``, ``ncols`` -- if either is given, ``A[:nrows, :ncols]`` is outlined; its pivots and
      profiles are black, and the others hollow or grey

    - ``start`` -- integer (default: 0); the number that labels show for the first row and column

    OUTPUT: a ``Graphics``

    EXAMPLES::

        sage: from sage_rpm import plot_rank_profile
        sage: A = matrix(QQ, [[2,0,3,0], [1,0,0,0], [0,0,4,0], [0,2,0,1]])
        sage: plot_rank_profile(A, 3, 3)
        Graphics object consisting of ... graphics primitives
        sage: plot_rank_profile(A, start=1)
        Graphics object consisting of ... graphics primitives
    """
    check_matrix(A)
    start = check_start(start)
    leading = None
    if nrows is not None or ncols is not None:
        leading = leading_shape(A.dimensions(), nrows, ncols)

    from .profile_picture import ProfilePicture

    return ProfilePicture(pluq(A).pivots(), A.dimensions(), leading, start).draw()
