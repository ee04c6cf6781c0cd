"""What every test shares: a started Sage, and seeds that depend on the test alone."""

import random
import zlib

import pytest

import sage_rpm  # noqa: F401  It starts Sage, whose modules cannot be imported in any order.


@pytest.fixture
def rng(request):
    """A seeded generator. Sage's own is seeded too."""
    from sage.misc.randstate import set_random_seed

    seed = zlib.crc32(request.node.name.encode())
    set_random_seed(seed)
    return random.Random(seed)
