"""Steps in LaTeX: math mode, with nothing beyond ``amsmath``, so that MathJax reads it too."""

from __future__ import annotations

from collections.abc import Sequence

from sage.misc.latex import latex

from .notation import LATEX
from .scenes import CANDIDATE, PIVOT, Board, Scene

_MARKS = {PIVOT: r"\boxed", CANDIDATE: r"\underline"}


def render(heading: str, scenes: Sequence[Scene]) -> str:
    """Return the scenes as one formula, under the heading if there is one."""
    blocks = [LATEX.words.format(heading)] if heading else []
    blocks += map(_scene, scenes)
    return _array("l", " \\\\ \\\\\n".join(blocks))


def _scene(scene: Scene) -> str:
    boards = f"{_board(scene.before)}\n\\quad\\longrightarrow\\quad\n{_board(scene.after)}"
    lines = [*LATEX.lines(scene), boards]
    if scene.verdict:
        lines.append(LATEX.words.format(scene.verdict))
    return " \\\\\n".join(lines)


def _board(board: Board) -> str:
    m, n = board.matrix.dimensions()
    ruled = 0 < board.done < min(m, n)
    lines = ["".join(rf" & \scriptstyle\mathrm{{c}}{j + board.start}" for j in board.cols)]
    for i in range(m):
        rule = r"\hline " if i == 0 or (ruled and i == board.done) else ""
        label = rf"{rule}\scriptstyle\mathrm{{r}}{board.rows[i] + board.start}"
        lines.append(" & ".join([label, *(_entry(board, i, j) for j in range(n))]))
    columns = "c" * board.done + ("|" if ruled else "") + "c" * (n - board.done)
    return _array(f"r|{columns}", " \\\\\n".join(lines))


def _entry(board: Board, i: int, j: int) -> str:
    entry, mark = str(latex(board.matrix[i, j])), _MARKS.get(board.role(i, j))
    return f"{mark}{{{entry}}}" if mark else entry


def _array(columns: str, body: str) -> str:
    return f"\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}"
