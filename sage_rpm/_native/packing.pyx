# The core's matrices as bytes that do not depend on the machine: see rpm/detail/packing.hpp.

from sage.rings.integer_ring import ZZ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.dense cimport Storage
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.choice cimport conversions_for
from sage_rpm._native.elements.fields cimport CoreField
from sage_rpm._native.rational cimport RationalStorage, zero_rational
from sage_rpm._native.rpm cimport Index
from sage_rpm._native.sparse cimport SparseStorage, empty_sparse
from sage_rpm._native.sparse import to_sparse


cdef rpm.Digits digits_of(Elements elements) except *:
    cdef rpm.Digits digits
    if elements is None:
        return digits
    cdef CoreField field = elements.field
    largest = (<object>1 << field.degree) - 1 if field.binary else field.characteristic - 1
    digits.count = 1 if field.binary else field.degree
    digits.bytes = field.size // digits.count
    while largest:
        digits.largest.push_back(largest & 0xFFFFFFFFFFFFFFFF)
        largest >>= 64
    return digits


def pack(matrix, bint sparse):
    """Return the bytes of any of the core's storages, as a sparse matrix if asked or if it is."""
    if sparse and type(matrix) is not SparseStorage:
        matrix = to_sparse(matrix)
    if type(matrix) is RationalStorage:
        return rpm.pack_rational((<RationalStorage>matrix).get())
    if type(matrix) is SparseStorage:
        return rpm.pack_sparse(
            (<SparseStorage>matrix).matrix, digits_of((<SparseStorage>matrix).elements)
        )
    cdef Storage dense = <Storage?>matrix
    return rpm.pack(dense.matrix, digits_of(dense.elements))


def unpack(ring, Index nrows, Index ncols, bint sparse, bytes data not None):
    """Undo :func:`pack`, or raise a ``ValueError``."""
    cdef Elements elements = conversions_for(ring)
    cdef rpm.Digits digits = digits_of(elements)
    digits.integral = ring is ZZ
    if nrows < 0 or ncols < 0:
        raise ValueError("a matrix has no negative size")
    cdef SparseStorage compressed
    cdef RationalStorage rational
    cdef Storage dense
    if sparse:
        compressed = empty_sparse(elements, ncols)
        rpm.unpack_sparse(compressed.matrix, nrows, digits, data, len(data))
        return compressed
    if elements is None:
        rational = zero_rational(nrows, ncols)
        rpm.unpack_rational(rational.get(), digits, data, len(data))
        return rational
    dense = Storage.__new__(Storage)
    dense.elements = elements
    rpm.assign_zero(dense.matrix, elements.field.pointer, nrows, ncols)
    rpm.unpack(dense.matrix, digits, data, len(data))
    return dense
