"""Draw the pictures of this directory: ``sage -python doc/pictures/draw.py [DIRECTORY]``."""

import sys
from pathlib import Path

import sage_rpm

# isort: split
from PIL import Image
from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.misc.temporary_file import tmp_filename
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

directory = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent


def save(name, *pictures):
    """Save the pictures side by side, with a palette to keep the file small."""
    images = []
    for picture in pictures:
        path = tmp_filename(ext=".png")
        picture.save(path)
        images.append(Image.open(path))
    height = max(image.height for image in images)
    sheet = Image.new("RGB", (sum(image.width for image in images), height), "white")
    left = 0
    for image in images:
        sheet.paste(image, (left, (height - image.height) // 2))
        left += image.width
    sheet.quantize(256, Image.MAXCOVERAGE).save(directory / f"{name}.png", optimize=True)


set_random_seed(0)
A = matrix(QQ, [[2, 0, 3, 0], [1, 0, 0, 0], [0, 0, 4, 0], [0, 2, 0, 1]])
B = matrix(QQ, [[0, 0, 1], [2, 3, 0]])
C = matrix(QQ, [[0, 0, 1, 2], [0, 3, 1, 0], [2, 1, 0, 1]])
R = sage_rpm.random_rank_profile_matrix(GF(131071), 500, 500, 250)
M = sage_rpm.random_matrix_with_rank_profile_matrix(R)

large = sage_rpm.plot_rank_profile(M, 300, 200)
swaps = sage_rpm.elimination_steps(B, column_permutation="transposition")
save("rank_profile", sage_rpm.plot_rank_profile(A), large)
save("leading", sage_rpm.plot_rank_profile(A, 3, 3))
save("large", large)
save("rotations", swaps.plot(), sage_rpm.elimination_steps(B).plot())
save("candidates", sage_rpm.elimination_steps(C, search="product", choose=max)[0].plot())
