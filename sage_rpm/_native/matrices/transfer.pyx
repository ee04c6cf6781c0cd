# Moving a whole matrix between Sage and the core, an entry at a time, for any class of matrices.
# A subclass for each family of classes replaces what it can do faster.

from sage.matrix.matrix0 cimport Matrix

from sage.matrix.matrix_space import MatrixSpace

from sage_rpm._native.calls cimport poll, reserve
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.matrices.entries cimport DenseEntries
from sage_rpm._native.probe cimport DIRECT
from sage_rpm._native.rpm cimport Index


cdef get_entry(Matrix a, Py_ssize_t i, Py_ssize_t j):
    return a.get_unsafe(i, j) if DIRECT else (<object>a)[i, j]


cdef int set_entry(Matrix a, Py_ssize_t i, Py_ssize_t j, x) except -1:
    if DIRECT:
        a.set_unsafe(i, j, x)
    else:
        (<object>a)[i, j] = x
    return 0


cdef int require_inside(Matrix a, Py_ssize_t i, Py_ssize_t j) except -1:
    if not (0 <= i < a._nrows and 0 <= j < a._ncols):
        raise ValueError(f"the matrix has an entry at {(i, j)}, outside its bounds")
    return 0


def public_entries(a):
    """Return ``a.dict()`` as of now. Sage caches it, and ``add_to_entry`` leaves that stale."""
    a._get_cache().pop("dict", None)
    entries = a.dict()
    a._get_cache().pop("dict", None)
    return entries


cdef class Transfer:
    """The transfers for one class of matrices. Only ``zero`` is asked for an empty matrix."""

    cdef double footprint(self, parent) except -1:
        """The bytes that the zero matrix takes. Two words an entry are enough for any class."""
        return 16.0 * <double>parent.nrows() * <double>parent.ncols()

    cdef double nonzero_footprint(self) except -1:
        """The bytes that each non-zero entry adds, besides its element."""
        return 0

    cdef bint serves(self, ring) except -1:
        """Whether the class holds the elements of that ring in the way that is expected."""
        return True

    def probe(self, cls, ring):
        """Whether the class is laid out as expected, tried over a ring that it serves."""
        return True

    cdef Matrix zero(self, cls, parent):
        """A new mutable zero matrix, over any ring."""
        reserve(self.footprint(parent))
        return cls(parent, None, False, False)

    cdef int load(self, DenseEntries to, Matrix a) except -1:
        """Copy ``a`` into zero storage of its shape."""
        cdef Py_ssize_t i, j
        for i in range(a._nrows):
            for j in range(a._ncols):
                poll(j)
                to.set(i, j, get_entry(a, i, j))
        return 0

    cdef Matrix store(self, DenseEntries a, cls, parent, Elements elements):
        """A new mutable copy of ``a``."""
        cdef Index i, j, step = 0, rows = a.matrix.rows(), cols = a.matrix.cols()
        cdef double each = self.nonzero_footprint(), count = 0
        if elements.table is None:
            each += elements.element_size
        elements.require_usable()
        if each:
            for i in range(rows):
                count += a.count_nonzero(i)
            reserve(self.footprint(parent) + each * count)
        cdef Matrix result = self.zero(cls, parent)
        for i in range(rows):
            poll(i)
            j = a.next_nonzero(i, 0)
            while j < cols:
                step += 1
                poll(step)
                set_entry(result, i, j, a.get(i, j, elements))
                j = a.next_nonzero(i, j + 1)
        return result


cdef matrix_class(parent):
    if not isinstance(parent, MatrixSpace):
        raise TypeError(f"{parent!r} is not a matrix space")
    return parent.element_class


cdef Matrix sample_matrix(cls, ring, Py_ssize_t nrows, Py_ssize_t ncols, list entries):
    """A matrix for a probe, made by Sage alone."""
    return MatrixSpace(ring, nrows, ncols, implementation=cls)(entries)
