"""The page that ``explore`` returns: ``content`` computes it, and ``page.js`` only shows it."""

from __future__ import annotations

import json
import os
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from sage.structure.sage_object import SageObject

from ..._basics.rings import field_of
from ..labels import check_start
from .content import content

LARGEST_EXPLORED = 12  # rows or columns


def explore(A: Any, start: int = 0) -> Explorer:
    r"""
    Return an interactive page on the rank profile matrix `R` of ``A``.

    Pointing at a cell outlines the leading submatrix that ends there, in ``A`` and in `R`, and
    gives its rank and both its profiles. Below that, the reader steps through the elimination under
    any of the 20 strategies, and sees whether its pivots are those of `R`.

    Everything is computed by this call. The page is one HTML file that needs neither Sage nor a
    network, and it works by mouse, touch or keyboard.

    INPUT:

    - ``A`` -- a matrix over an exact field or integral domain, with at most 12 rows and 12 columns

    - ``start`` -- integer (default: 0); the number that labels show for the first row and column

    OUTPUT: an object that displays in Jupyter, and whose ``save(path)`` writes the page

    EXAMPLES::

        sage: from sage_rpm import explore
        sage: explore(matrix(QQ, [[0, 0, 1], [2, 3, 0]]), start=1)
        Explorer of a 2 x 3 matrix of rank 2 over Rational Field
        (it displays in Jupyter; elsewhere, use .save('page.html'))

    A larger matrix needs a picture::

        sage: explore(identity_matrix(13))
        Traceback (most recent call last):
        ...
        ValueError: explore() takes at most 12 rows and 12 columns, not 13 x 13;
        plot_rank_profile() draws a matrix of any size
    """
    field_of(A)
    start = check_start(start)
    if max(A.dimensions()) > LARGEST_EXPLORED:
        raise ValueError(
            f"explore() takes at most {LARGEST_EXPLORED} rows and {LARGEST_EXPLORED} columns, "
            f"not {A.nrows()} x {A.ncols()}; plot_rank_profile() draws a matrix of any size"
        )
    return Explorer(content(A, start))


class Explorer(SageObject):
    """An interactive page. It holds text alone, and does not follow later changes to the matrix."""

    def __init__(self, shown: dict[str, Any]) -> None:
        self._subject = shown["subject"]
        self._page = Template(_source("page.html")).substitute(
            subject=escape(self._subject),
            style=_source("page.css"),
            script=_source("page.js"),
            # With no "<" in it, no entry can end the element that holds the data.
            data=json.dumps(shown, separators=(",", ":")).replace("<", "\\u003c"),
        )

    def _repr_(self) -> str:
        return (
            f"Explorer of a {self._subject}\n"
            "(it displays in Jupyter; elsewhere, use .save('page.html'))"
        )

    def _repr_html_(self) -> str:
        """Return the page in a frame, which keeps its styles and keys apart from its host's."""
        return (
            f'<div><iframe title="Explorer of a {escape(self._subject)}" '
            'style="display:block;width:100%;height:60em;border:0" '
            f'srcdoc="{escape(self._page)}"></iframe></div>'
        )

    def _rich_repr_(self, display_manager: Any, **keywords: Any) -> Any:
        """Display under ``show()`` and ``%display latex`` too, where Sage decides how."""
        output = display_manager.types.OutputHtml
        return output(self._repr_html_()) if output in display_manager.supported_output() else None

    def save(self, path: str | os.PathLike[str]) -> None:
        r"""
        Write the page, as one HTML file that any browser opens.

        INPUT:

        - ``path`` -- a string or a ``Path``; a file of that name is replaced

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_rpm import explore
            sage: path = Path(tmp_filename(ext='.html'))
            sage: explore(matrix(GF(7), [[0, 1], [2, 3]])).save(path)
            sage: path.read_text().splitlines()[0]
            '<!DOCTYPE html>'
        """
        Path(path).write_text(self._page, encoding="utf-8")


def _source(name: str) -> str:
    return (files(__name__) / name).read_text(encoding="utf-8")
