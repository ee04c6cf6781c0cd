"""The candidates and the steps of an elimination, and how they are written out."""

import random
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from oracles import PRECEDES, STRATEGIES
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_rpm import elimination_steps, pivot_candidates

STAIRS = [[0, 0, 1, 2], [0, 3, 1, 0], [2, 1, 0, 1]]


def minimal(positions, search):
    precedes = PRECEDES[search]
    return [p for p in positions if all(precedes(p, q) for q in positions if precedes(q, p))]


def samples(count, rng):
    for _ in range(count):
        m, n = rng.randrange(6), rng.randrange(6)
        entries = [rng.choice([0, 0, 0, 1, 2, 4]) for _ in range(m * n)]
        yield matrix(rng.choice([GF(2), GF(5), QQ, ZZ]), m, n, entries, sparse=rng.random() < 0.3)


def moved(lines, source, target, move):
    lines = list(lines)
    if move == "rotation":
        lines.insert(target, lines.pop(source))
    else:
        lines[source], lines[target] = lines[target], lines[source]
    return lines


@pytest.mark.parametrize("search", PRECEDES)
def test_candidates_are_the_minimal_nonzero_positions(search):
    for A in samples(60, random.Random(1)):
        assert pivot_candidates(A, search) == minimal(sorted(A.nonzero_positions()), search)


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_steps_are_schur_complements_whatever_is_chosen(strategy):
    search, row_move, column_move = strategy
    rng = random.Random(2)
    for A in samples(12, rng):
        steps = elimination_steps(A, *strategy, choose=rng.choice)
        assert len(steps) == A.rank()
        work = A.dense_matrix().change_ring(A.base_ring().fraction_field())
        rows, cols = range(A.nrows()), range(A.ncols())
        for k, step in enumerate(steps):
            places = minimal(work[k:, k:].nonzero_positions(), search)
            assert step.candidates == sorted((rows[k + i], cols[k + j]) for i, j in places)
            assert step.pivot in step.candidates
            rows = moved(rows, rows.index(step.pivot[0]), k, row_move)
            cols = moved(cols, cols.index(step.pivot[1]), k, column_move)
            work = A.matrix_from_rows_and_columns(rows, cols).change_ring(work.base_ring())
            for t in range(k + 1):
                for i in range(t + 1, A.nrows()):
                    work.add_multiple_of_row(i, t, -work[i, t] / work[t, t])
            assert step.matrix == work


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_default_choice_is_that_of_pluq(strategy):
    keywords = dict(zip(("search", "row_permutation", "column_permutation"), strategy))
    for A in samples(12, random.Random(3)):
        steps, F = elimination_steps(A, **keywords), A.pluq(**keywords)
        assert tuple(step.pivot for step in steps) == F.pivots()
        if steps:
            assert steps[-1].matrix[: len(steps)] == tuple(F)[2]


def test_steps_are_a_sequence_that_nothing_changes():
    A = matrix(QQ, STAIRS)
    steps = elimination_steps(A, "product")
    shown = repr(steps)
    assert matrix(QQ, STAIRS) == A
    A[0, 0] = steps[0].matrix[0, 0] = 7
    steps[0].candidates.clear()
    assert repr(steps) == shown
    assert [step.pivot for step in steps[1:]] == [steps[1].pivot, steps[-1].pivot]
    assert "Step 2" in repr(steps[1:]) and "Step 1" not in repr(steps[1:])
    assert steps.index(steps[1]) == 1 and steps[2] in steps
    with pytest.raises(IndexError):
        steps[3]


def test_text_marks_the_candidates_and_follows_the_labels():
    step = elimination_steps(matrix(QQ, STAIRS), "product", "transposition", choose=max)[0]
    assert repr(step).splitlines() == [
        "Step 1: pivot (2, 0), chosen from (0, 2), (1, 1), (2, 0)",
        "r2 swaps with r0; c0 stays",
        "     c0 c1 c2 c3             c0  c1 c2 c3",
        "  r0  0  0 (1) 2          r2 [2]| 1  0  1",
        "  r1  0 (3) 1  0   -->       ---+---------",
        "  r2 [2] 1  0  1          r1  0 | 3  1  0",
        "                          r0  0 | 0  1  2",
    ]


@pytest.mark.parametrize(
    "entries, search, choose, ending",
    [
        ([[1, 1]], "row", min, "give the rank profile matrix."),
        ([[1, 1]], "row", max, "give the row rank profile, but not the column rank profile."),
        ([[1], [1]], "column", max, "give the column rank profile, but not the row rank profile."),
        ([[1, 1], [1, 0]], "row", max, "both rank profiles, but not the rank profile matrix."),
        (
            [[0, 0, 0, 0, 1], [0, 0, 1, 0, 0], [0, 0, 0, 0, 1], [1, 1, 1, 0, 0]],
            "product",
            None,
            "give neither rank profile.",
        ),
    ],
)
def test_last_line_says_what_was_revealed(entries, search, choose, ending):
    steps = elimination_steps(matrix(QQ, entries), search, "transposition", "transposition", choose)
    assert repr(steps).endswith(ending)


def test_html_highlights_the_pivot_and_the_other_candidates():
    step = elimination_steps(matrix(QQ, STAIRS), "product", choose=max)[0]
    before, after = ElementTree.fromstring(step._repr_html_()).iter("table")
    marked = [(td.get("title"), td.text) for td in before.iter("td")]
    assert [cell for cell in marked if cell[0] != "remaining"] == [
        ("candidate", "1"),
        ("candidate", "3"),
        ("pivot", "2"),
    ]
    assert [row[0].text for row in after][1:] == ["r2", "r0", "r1"]


def test_large_and_empty_matrices_print_briefly():
    steps = elimination_steps(matrix(GF(5), 30, 30, [1] * 900), "row")
    assert len(repr(steps).splitlines()) == 6 and "<table" not in steps._repr_html_()
    assert "29 row operations" in repr(steps) and len(steps[0].operations) == 29
    for shape in ((0, 3), (3, 0), (2, 2)):
        empty = elimination_steps(matrix(QQ, *shape))
        assert repr(empty).endswith("rank 0") and "rank 0" in empty.latex()


def test_latex_marks_the_pivot_and_the_other_candidates():
    steps = elimination_steps(matrix(QQ, STAIRS), "product", choose=max)
    assert latex(steps) == steps.latex()
    assert all(
        mark in latex(steps[0]) for mark in (r"\boxed{2}", r"\underline{1}", r"\underline{3}")
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    x = QQ["x"].gen()
    matrices = [matrix(QQ, STAIRS), matrix([[x, 1], [x**2 + 1, x]]), matrix(QQ, 0, 2)]
    body = "".join(f"\\[{latex(elimination_steps(A, 'product'))}\\]\n" for A in matrices)
    body += f"\\[{latex(matrices[1].pluq())}\\]\n"
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "steps.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "steps.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_refusals():
    A = matrix(QQ, STAIRS)
    for function in (elimination_steps, pivot_candidates):
        with pytest.raises(ValueError, match="'product'"):
            function(A, "diagonal")
        for bad in (STAIRS, matrix(Zmod(6), STAIRS)):
            with pytest.raises(TypeError):
                function(bad, "row")
    with pytest.raises(ValueError, match="'transposition'"):
        elimination_steps(A, row_permutation="swap")
    with pytest.raises(ValueError, match="one of the candidates"):
        elimination_steps(A, choose=lambda candidates: (0, 0))
    with pytest.raises(TypeError, match="choose"):
        elimination_steps(A, choose=0)
    with pytest.raises(MemoryError):
        elimination_steps(matrix(GF(5), 10**6, 10**6, {(3, 4): 1}, sparse=True))
