"""Steps in Jupyter. Styles are inline, and each cell sets both its colours, for dark themes."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from .as_text import LARGEST_BOARD
from .notation import UNICODE
from .scenes import CANDIDATE, FILL, PIVOT, Board, Scene

_ARROW = '<div style="padding:1em">&#8594;</div>'
_CELL = "padding:0.25em 0.6em;text-align:center"
_BORDERS = {
    PIVOT: "border:3px solid #000;font-weight:bold",
    CANDIDATE: "border:2px dashed #000",
}


def render(heading: str, scenes: Sequence[Scene]) -> str:
    """Return the scenes as HTML, under the heading if there is one."""
    title = f"<p><b>{escape(heading)}</b></p>" if heading else ""
    return f"<div>{title}{''.join(map(_scene, scenes))}</div>"


def _scene(scene: Scene) -> str:
    in_full = max(scene.before.matrix.dimensions()) <= LARGEST_BOARD
    parts = [f"<p>{'<br/>'.join(map(escape, UNICODE.lines(scene, in_full)))}</p>"]
    if in_full:
        parts.append(
            '<div style="display:flex;flex-wrap:wrap;align-items:center;margin-bottom:1em">'
            f"{_board(scene.before)}{_ARROW}{_board(scene.after)}</div>"
        )
    if scene.verdict:
        parts.append(f"<p><b>{escape(scene.verdict)}</b></p>")
    return "".join(parts)


def _board(board: Board) -> str:
    lines = ["".join(map(_label, ["", *board.column_labels()]))]
    for i, row in enumerate(board.row_labels()):
        cells = (_cell(board, i, j) for j in range(len(board.cols)))
        lines.append(_label(row) + "".join(cells))
    body = "".join(f'<tr style="background:none">{line}</tr>' for line in lines)
    return f'<table style="border-collapse:collapse;margin:0">{body}</table>'


def _label(label: str) -> str:
    return f'<th style="{_CELL};font-weight:normal">{label}</th>'


def _cell(board: Board, i: int, j: int) -> str:
    role = board.role(i, j)
    border = _BORDERS.get(role, "border:1px solid #bbb")
    style = f"{_CELL};color:#000;background:{FILL[role]};{border}"
    return f'<td title="{role}" style="{style}">{escape(str(board.matrix[i, j]))}</td>'
