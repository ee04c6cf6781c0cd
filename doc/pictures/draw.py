"""Draw the pictures of this directory: ``sage -python doc/pictures/draw.py [DIRECTORY]``."""

from __future__ import annotations

import runpy
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import sage_rpm
from sage_rpm._teaching.canvas import Canvas, rectangle

# isort: split
import matplotlib
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

HERE = Path(__file__).parent
CELL = 0.6  # inches
INK, GREY, PALE, AMBER, BLUE, RED = "#000000", "#999999", "#e8e8e8", "#f5b942", "#9ccbee", "#c00000"
Marks = Mapping[tuple[int, int], str]


def save(name: str, picture: Any, **options: Any) -> None:
    directory = Path(sys.argv[1]) if len(sys.argv) > 1 else HERE
    with matplotlib.rc_context({"svg.hashsalt": name, "svg.fonttype": "none"}):
        picture.save(str(directory / f"{name}.svg"), **options)


def draw_matrix(canvas: Canvas, M: Any, left: float, top: float, marks: Marks) -> None:
    """Write the entries of M, and colour the marked cells."""
    for i in range(M.nrows()):
        for j in range(M.ncols()):
            x, y = left + j * CELL, top + i * CELL
            if (i, j) in marks:
                canvas.fill(rectangle(x, y, x + CELL, y + CELL), marks[i, j])
            color = "white" if marks.get((i, j)) == RED else INK if M[i, j] else GREY
            canvas.write(str(M[i, j]), (x + CELL / 2, y + CELL / 2), color, 22)
    canvas.line(rectangle(left, top, left + M.ncols() * CELL, top + M.nrows() * CELL), INK, 1.5)


def beside_its_profile(A: Any) -> Any:
    canvas, side, left = Canvas(), A.nrows() * CELL, 3.6
    ones = A.rank_profile_matrix().nonzero_positions()
    draw_matrix(canvas, A, 0, 0, {})
    draw_matrix(canvas, A.rank_profile_matrix(), left, 0, dict.fromkeys(ones, AMBER))
    for i, j in ones:
        x, y = left + j * CELL, i * CELL
        canvas.fill(rectangle(left + side + 0.08, y + 0.05, left + side + 0.22, y + 0.55), INK)
        canvas.fill(rectangle(x + 0.05, side + 0.08, x + 0.55, side + 0.22), INK)
    canvas.write("A", (side / 2, -0.3), INK, 20)
    canvas.write("its rank profile matrix R", (left + side / 2, -0.3), INK, 20)
    canvas.write("\N{RIGHTWARDS ARROW}", (3, side / 2), INK, 34)
    rows = f"Bars mark each row\nof A that does not\ndepend on those\nabove: {A.row_rank_profile()}"
    canvas.write(rows, (left + side + 0.4, side / 2), INK, 16, "left")
    columns = f"Likewise for the columns: {A.column_rank_profile()}"
    canvas.write(columns, (left + side / 2, side + 0.5), INK, 16)
    return canvas.finish(-0.1, -0.6, left + side + 2.8, side + 0.8)


def swap_against_rotation(B: Any) -> Any:
    canvas, right = Canvas(), B.rank_profile_matrix().nonzero_positions()
    for k, heading in enumerate(["first pivot", "second pivot", "pivots found"]):
        canvas.write(heading, (2.8 * k + 0.9, -0.8), INK, 18)
    for top, name, move in (0, "swap", "transposition"), (2.2, "rotation", "rotation"):
        F = B.pluq(column_permutation=move)
        order = [j for _, j in list(F)[3].nonzero_positions()]
        colors = {pivot: AMBER if pivot in right else RED for pivot in F.pivots()}
        first, second = F.pivots()
        panels = [
            (B, range(3), {first: AMBER}),
            (B[:, order], order, {(0, 0): PALE, (1, 1): colors[second]}),
            (F.pivoting_matrix(), range(3), colors),
        ]
        canvas.write(name, (-0.3, top + CELL), INK, 20, "right")
        for k, (M, labels, marks) in enumerate(panels):
            draw_matrix(canvas, M, 2.8 * k, top, marks)
            for j, label in enumerate(labels):
                canvas.write(f"c{label}", (2.8 * k + (j + 0.5) * CELL, top - 0.2), INK, 15)
        verdict, color = ("right", INK) if second in right else ("wrong:\nc1, not c0", RED)
        canvas.write(verdict, (7.6, top + CELL), color, 18, "left")
    return canvas.finish(-1.6, -1.1, 9.1, 3.6)


def schedules() -> Any:
    """Each region is (left, top, right, bottom) in a unit square, with a colour and a label."""
    done = [(0, 0, 1, 0.35, PALE, ""), (0, 0, 0.35, 1, PALE, "")]
    panels: dict[str, Sequence[tuple[float, float, float, float, str, str]]] = {
        "right-looking": [*done, (0.35, 0.35, 1, 1, AMBER, "")],
        "left-looking": [
            (0, 0, 0.35, 0.35, PALE, ""),
            (0.35, 0, 0.45, 0.45, AMBER, ""),
            (0, 0.35, 0.45, 0.45, AMBER, ""),
        ],
        "Crout": [*done, (0.35, 0.35, 1, 0.45, AMBER, ""), (0.35, 0.35, 0.45, 1, AMBER, "")],
        "slab": [(0, k / 2, 1, (k + 1) / 2, BLUE, str(k + 1)) for k in range(2)],
        "tile": [
            (k % 2 / 2, k // 2 / 2, (k % 2 + 1) / 2, (k // 2 + 1) / 2, BLUE, str(k + 1))
            for k in range(4)
        ],
    }
    canvas, side = Canvas(), 1.6
    for k, (name, regions) in enumerate(panels.items()):
        for left, top, right, bottom, color, label in regions:
            box = rectangle(2 * k + side * left, side * top, 2 * k + side * right, side * bottom)
            canvas.fill(box, color)
            if label:
                canvas.line(box, INK, 1)
                canvas.write(
                    label, (2 * k + side * (left + right) / 2, side * (top + bottom) / 2), INK, 22
                )
        canvas.line(rectangle(2 * k, 0, 2 * k + side, side), INK, 1.5)
        canvas.write(name, (2 * k + side / 2, -0.25), INK, 18)
    return canvas.finish(-0.1, -0.5, 9.7, 1.7)


set_random_seed(0)
A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
C = matrix(QQ, [[0, 0, 1, 2], [0, 3, 1, 0], [2, 1, 0, 1]])
R = sage_rpm.random_rank_profile_matrix(GF(131071), 500, 500, 250)
M = sage_rpm.random_matrix_with_rank_profile_matrix(R)
persistence = runpy.run_path(str(HERE.parents[1] / "examples" / "persistence.py"))

save("rank_profile", beside_its_profile(A))
save("leading", sage_rpm.plot_rank_profile(A, 3, 3))
save("large", sage_rpm.plot_rank_profile(M, 300, 200))
save("rotations", swap_against_rotation(matrix(QQ, [[0, 0, 1], [2, 3, 0]])))
save("candidates", sage_rpm.elimination_steps(C, search="product", choose=max)[0].plot())
save("schedules", schedules())
save("cloud", persistence["cloud"], figsize=4.5)
save(
    "barcode",
    persistence["barcode"],
    figsize=4.5,
    frame=True,
    axes=False,
    ticks=[None, []],
    fontsize=14,
)
