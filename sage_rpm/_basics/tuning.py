"""The plugin's tuning values. They affect speed and memory, never a result."""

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
