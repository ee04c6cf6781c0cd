"""The plugin's tuning values. They affect speed and memory, never a result."""

import math
from collections.abc import Callable

# What an index takes, in bytes, in the lists and sets that hold a permutation.
INDEX_BYTES = 128
# What an entry of a dense Sage matrix takes before it holds a large value.
SAGE_ENTRY_BYTES = 16

# Product search compares the position of a row with that of a column, so empty ones cannot be
# dropped. A sparse matrix is then made dense if it has at most SMALL_AREA entries, or at most
# MOST_PADDING times those of its non-empty part. Beyond that, it is eliminated on Sage's elements.
SMALL_AREA = 2**24
MOST_PADDING = 64

# How often an elimination on Sage's elements reports its progress.
SECONDS_BETWEEN_REPORTS = 1.0

# The least time that an update of one entry takes on Sage's elements. A proof by images that is
# quicker than all the updates at this rate is done without trying a fraction-free elimination.
LEAST_UPDATE_SECONDS = 1e-6
# Polynomials over a finite field of a higher degree than this get no images: finding that field
# inside a larger one would take too long.
LARGEST_COEFFICIENT_DEGREE = 64
# From this degree on, the factors and the determinant over a number field come from a fraction-free
# elimination. An inverse there is about `degree` times as long as its element.
HIGH_DEGREE = 6

# From this shortest side on, a product over a number field is one product of packed integers.
LEAST_PACKED_PRODUCT = 8


def suits_images(nrows: int, ncols: int) -> bool:
    """Tell whether images, which are dense, are worth making of a matrix of that shape."""
    return min(nrows, ncols) > 1 and nrows * ncols <= SMALL_AREA


def is_tiny_for_degree(nrows: int, ncols: int, degree: int) -> bool:
    """Tell whether eliminating over a number field beats even the search for a prime."""
    return min(nrows, ncols) <= 2 and nrows * ncols <= degree


def exact_steps_seconds(nrows: int, ncols: int, degree: int) -> float:
    """Return the time of a proof over a number field from which an exact elimination rivals it."""
    return 40 * LEAST_UPDATE_SECONDS * degree * nrows * ncols if degree >= HIGH_DEGREE else math.inf


def solves_in_number_field(size: int, degree: int) -> bool:
    """Tell whether a system is sooner solved on Sage's elements than as a larger one over QQ."""
    return 2 * size <= degree


def largest_expansion(variables: int) -> int:
    """Return the size up to which a determinant of polynomials is expanded in minors."""
    return min(2 * variables + 3, 12)


def is_mostly_empty(lines: int, entries: Callable[[], int]) -> bool:
    """Tell whether dropping a sparse matrix's empty lines, in Python, beats passing over them."""
    return lines > 2**16 and lines > 256 * entries()
