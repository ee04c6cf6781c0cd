# Calling the core: its options, its index vectors, and interruption.

cimport cython
from cpython.number cimport PyNumber_Index
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libcpp.vector cimport vector

from sage.misc.verbose import verbose

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.rpm cimport Index

cdef extern from *:
    int LEXICOGRAPHIC "int(rpm::Search::kLexicographic)"
    int REVERSE_LEXICOGRAPHIC "int(rpm::Search::kReverseLexicographic)"
    int PRODUCT "int(rpm::Search::kProduct)"
    int ROW "int(rpm::Search::kRow)"
    int COLUMN "int(rpm::Search::kColumn)"
    int ROTATION "int(rpm::Move::kRotation)"
    int TRANSPOSITION "int(rpm::Move::kTransposition)"
    int AUTO "int(rpm::Algorithm::kAuto)"
    int SLAB "int(rpm::Algorithm::kSlab)"
    int TILE "int(rpm::Algorithm::kTile)"
    int CROUT "int(rpm::Algorithm::kCrout)"
    int LEFT_LOOKING "int(rpm::Algorithm::kLeftLooking)"
    int RIGHT_LOOKING "int(rpm::Algorithm::kRightLooking)"
    int TILE_OVER_LEFT_LOOKING "int(rpm::Algorithm::kTileOverLeftLooking)"
    int ALL "int(rpm::Part::kAll)"
    int LOWER "int(rpm::Part::kLower)"
    int UPPER "int(rpm::Part::kUpper)"
    int LEFT "int(rpm::Side::kLeft)"
    int RIGHT "int(rpm::Side::kRight)"

cdef dict SEARCHES = {
    "lexicographic": LEXICOGRAPHIC,
    "reverse_lexicographic": REVERSE_LEXICOGRAPHIC,
    "product": PRODUCT,
    "row": ROW,
    "column": COLUMN,
}
cdef dict MOVES = {"rotation": ROTATION, "transposition": TRANSPOSITION}
cdef dict ALGORITHMS = {
    "auto": AUTO,
    "slab": SLAB,
    "tile": TILE,
    "crout": CROUT,
    "left_looking": LEFT_LOOKING,
    "right_looking": RIGHT_LOOKING,
    "tile_over_left_looking": TILE_OVER_LEFT_LOOKING,
}
cdef tuple DEFAULT_ARGUMENTS = ("lexicographic", "rotation", "rotation", "auto", 0)
cdef dict PARTS = {"all": ALL, "lower": LOWER, "upper": UPPER}
cdef dict SIDES = {"left": LEFT, "right": RIGHT}


cdef int choice(str option, value, dict values) except -1:
    code = values.get(value)
    if code is None:
        raise ValueError(f"{option} must be one of {', '.join(map(repr, values))}, not {value!r}")
    return code


cdef int part_number(part) except -1:
    return choice("part", part, PARTS)


cdef int side_number(side) except -1:
    return choice("side", side, SIDES)


cdef rpm.Options parse_options(arguments) except *:
    cdef rpm.Options options
    if arguments == DEFAULT_ARGUMENTS:
        return options
    search, row_permutation, column_permutation, algorithm, threshold = arguments
    options.search = <rpm.Search>choice("search", search, SEARCHES)
    options.row_move = <rpm.Move>choice("row_permutation", row_permutation, MOVES)
    options.column_move = <rpm.Move>choice("column_permutation", column_permutation, MOVES)
    options.algorithm = <rpm.Algorithm>choice("algorithm", algorithm, ALGORITHMS)
    threshold = PyNumber_Index(threshold)
    if threshold < 0:
        raise ValueError(f"threshold must be positive, or 0 for the tuned value, not {threshold}")
    options.threshold = min(threshold, 1 << 30)
    return options


cdef int read_indices(vector[Index]& to, indices) except -1:
    cdef Py_ssize_t k, start, step, count = len(indices)
    reserve(<double>sizeof(Index) * count)
    to.reserve(count)
    if type(indices) is range and count > 1:
        start, step = indices[0], indices.step
        for k in range(count):
            to.push_back(start + k * step)
        return 0
    for index in indices:
        poll(to.size() + 1)
        to.push_back(PyNumber_Index(index))
    return 0


cdef tuple index_tuple(const vector[Index]& indices):
    cdef Py_ssize_t k, count = indices.size()
    reserve(40.0 * count)
    cdef tuple result = PyTuple_New(count)
    cdef object index  # as a C integer, each of its uses would make another object
    for k in range(count):
        poll(k + 1)
        index = indices[k]
        Py_INCREF(index)
        PyTuple_SET_ITEM(result, k, index)
    return result


cdef tuple pivots_tuple(const rpm.Pivots& pivots):
    return pivots.rank, index_tuple(pivots.rows), index_tuple(pivots.cols)


cdef int read_pivots(rpm.Pivots& to, pivots) except -1:
    rank, rows, cols = pivots
    to.rank = PyNumber_Index(rank)
    read_indices(to.rows, rows)
    return read_indices(to.cols, cols)


@cython.final
cdef class Watch:
    """
    The context of every call into the core that may be long::

        with Watch(), nogil:
            rpm.negate(a)

    Ctrl-C and ``alarm()`` stop the call with their exception, and it reports its progress at
    verbosity 1. There is no ``sig_on()``, which would jump over the core's destructors.
    """

    def __enter__(self):
        self.watcher.start(report_progress)

    def __exit__(self, kind, error, traceback):
        self.watcher.stop()


cdef object report_progress = lambda share: verbose(
    "working" if share < 0 else f"elimination {share:.0%} done", level=1, caller_name="sage_rpm"
)
