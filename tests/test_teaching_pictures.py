"""What the pictures show, read back from their primitives and their pixels."""

import random
import subprocess
import sys
from itertools import product

import pytest
from PIL import Image
from sage.matrix.constructor import matrix
from sage.plot.graphics import Graphics
from sage.plot.point import Point
from sage.plot.text import Text
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_rpm import elimination_steps, plot_rank_profile
from sage_rpm._teaching.profile_picture import staircase

EXAMPLE = [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]]


def texts(picture):
    return [primitive for primitive in picture if isinstance(primitive, Text)]


def words(picture):
    return " ".join(text.string for text in texts(picture))


def scattered(m, n, rank, rng):
    return list(zip(rng.sample(range(m), rank), rng.sample(range(n), rank)))


def test_staircases_bound_the_leading_ranks():
    rng = random.Random(1)
    for rank in range(1, 8):
        pivots = scattered(8, 9, rank, rng)
        for level, i, j in product(range(1, rank + 1), range(8), range(9)):
            inside = sum(a <= i and b <= j for a, b in pivots)
            assert (inside >= level) == any(a <= i and b <= j for a, b in staircase(pivots, level))


def test_cells_show_the_leading_ranks_and_discs_the_pivots():
    A = matrix(QQ, EXAMPLE)
    picture = plot_rank_profile(A, 3, 3)
    assert isinstance(picture, Graphics)
    numbers = [text for text in texts(picture) if text.string.isdigit() and text.x > 0 > text.y]
    numbers.sort(key=lambda text: (-text.y, text.x))
    assert [int(text.string) for text in numbers] == [
        A[: i + 1, : j + 1].rank() for i in range(4) for j in range(4)
    ]
    cell = {(text.x, text.y): divmod(k, 4) for k, text in enumerate(numbers)}
    _, hollow, solid = ([cell[xy] for xy in discs] for discs in picture if isinstance(discs, Point))
    assert (solid, hollow) == ([(0, 0), (1, 2)], [(3, 1)])
    assert "Outlined: 3 x 3, rank 2" in words(picture)
    assert "Outlined: 4 x 2, rank 2" in words(plot_rank_profile(A, ncols=2))
    assert "Outlined" not in words(plot_rank_profile(A))


@pytest.mark.parametrize(
    "m, n, rank",
    [(0, 3, 0), (3, 0, 0), (0, 40, 0), (1, 1, 1), (30, 30, 0), (500, 500, 250), (10**6, 50, 4)],
)
def test_every_shape_renders_at_a_readable_size(m, n, rank, tmp_path):
    ones = dict.fromkeys(scattered(m, n, rank, random.Random(2)), 1)
    picture = plot_rank_profile(matrix(GF(7), m, n, ones, sparse=True), m // 2, n // 2)
    assert f"{m} x {n}, rank {rank}." in words(picture)
    picture.save(str(tmp_path / "picture.png"))
    with Image.open(tmp_path / "picture.png") as image:
        assert all(200 < side < 1000 for side in image.size)


def test_refusals():
    for size in (-1, 5):
        with pytest.raises(ValueError):
            plot_rank_profile(matrix(QQ, EXAMPLE), size)
    with pytest.raises(TypeError):
        plot_rank_profile(EXAMPLE)
    with pytest.raises(ValueError, match="slice"):
        elimination_steps(matrix(GF(2), 51, 51, 1)).plot()


def test_picture_of_a_step_has_both_boards_and_their_labels():
    steps = elimination_steps(
        matrix(QQ, [[0, 0, 1], [2, 3, 0]]), "row", "rotation", "transposition"
    )
    assert words(steps[0].plot()).endswith(
        "0 0 1 2 3 0 r0 r1 c0 c1 c2 \N{RIGHTWARDS ARROW} 1 0 0 0 3 2 r0 r1 c2 c1 c0"
    )
    assert words(steps.plot()).count("Step") == 2
    assert "rank 0" in words(elimination_steps(matrix(QQ, 0, 2)).plot())


def test_picture_of_a_large_step_has_a_dot_for_each_nonzero_entry():
    picture = elimination_steps(matrix(GF(5), 20, 30, [1] * 600))[0].plot()
    assert [len(dots.xdata) for dots in picture if isinstance(dots, Point)] == [600, 30]


def test_animation_searches_permutes_and_updates(tmp_path):
    animation = elimination_steps(matrix(QQ, [[0, 1], [2, 3]]))[:1].animate()
    boards = [" ".join(words(animation[k]).split()[-8:]) for k in range(len(animation))]
    assert boards == ["0 1 2 3 r0 r1 c0 c1", "1 0 3 2 r0 r1 c1 c0", "1 0 0 2 r0 r1 c1 c0"]
    animation.save(str(tmp_path / "steps.gif"))
    with Image.open(tmp_path / "steps.gif") as gif:
        assert (gif.n_frames, gif.info["duration"]) == (3, 1500)
    assert "data:image/gif;base64,R0lGOD" in animation._repr_html_()
    animation.apng(str(tmp_path / "steps.png"))  # refuses frames of different sizes


def test_importing_the_package_does_not_import_plotting():
    check = (
        "import sys, sage_rpm\n"
        "assert 'matplotlib.figure' not in sys.modules\n"
        "assert 'sage_rpm._teaching.canvas' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", check], check=True)
