# Which Transfer moves a class of matrices.

from sage.matrix.matrix0 cimport Matrix
from sage.matrix.matrix_sparse cimport Matrix_sparse

from functools import partial

from sage_rpm._native.calls cimport poll, reserve
from sage_rpm._native.elements.choice cimport elements_of
from sage_rpm._native.matrices.rational cimport number_layout
from sage_rpm._native.matrices.sparse cimport SparseTransfer
from sage_rpm._native.matrices.transfer cimport Transfer, matrix_class, set_entry
from sage_rpm._native.probe cimport DIRECT, passes, qualified_name
from sage_rpm._native.matrices import flint, generic_dense, m4ri, modn_dense, sparse

# The subclass of Transfer for each of Sage's classes, which is in a module of the same name.
cdef dict DIRECT_TRANSFERS = {
    f"sage.matrix.matrix_{name}.Matrix_{name}": transfer
    for name, transfer in {
        "generic_dense": generic_dense.GenericDenseTransfer,
        "modn_dense_float": modn_dense.FloatTransfer,
        "modn_dense_double": modn_dense.DoubleTransfer,
        "modn_dense_flint": flint.NmodMatTransfer,
        "mod2_dense": m4ri.M4riTransfer,
        "gf2e_dense": m4ri.M4rieTransfer,
        "generic_sparse": sparse.DictionaryTransfer,
        "modn_sparse": sparse.ModnSparseTransfer,
        "integer_sparse": sparse.IntegerSparseTransfer,
        "rational_sparse": sparse.RationalSparseTransfer,
    }.items()
}
cdef Transfer ANY_DENSE = Transfer()
cdef Transfer ANY_SPARSE = SparseTransfer()
cdef dict transfers_by_class = {}


cdef Transfer transfer_for(cls, ring):
    cdef Transfer transfer = transfers_by_class.get(cls)
    if transfer is None:
        direct = DIRECT_TRANSFERS.get(qualified_name(cls))
        transfer = general_transfer(cls) if direct is None or not DIRECT else direct()
        if transfer.serves(ring):
            if not passes(partial(transfer.probe, cls, ring)):
                transfer = general_transfer(cls)
            transfers_by_class[cls] = transfer
    return transfer if transfer.serves(ring) else general_transfer(cls)


cdef Transfer general_transfer(cls):
    return ANY_SPARSE if issubclass(cls, Matrix_sparse) else ANY_DENSE


cdef SparseTransfer sparse_transfer(cls, ring):
    transfer = transfer_for(cls, ring)
    return transfer if isinstance(transfer, SparseTransfer) else ANY_SPARSE


cdef Matrix new_zero(cls, parent, ring):
    if number_layout(cls) is None:
        return transfer_for(cls, ring).zero(cls, parent)
    reserve(ANY_DENSE.footprint(parent))
    return cls.__new__(cls, parent)


def sub_permutation(parent, rows, cols):
    """Return the new matrix of ``parent``, over any ring, with ones at ``zip(rows, cols)``."""
    cls = matrix_class(parent)
    if len(rows) != len(cols):
        raise ValueError(f"{len(rows)} rows cannot be paired with {len(cols)} columns")
    ring = parent.base_ring()
    one = ring.one()
    cdef Matrix result = new_zero(cls, parent, ring)
    cdef Py_ssize_t i, j, k
    for k in range(len(rows)):
        poll(k + 1)
        i, j = rows[k], cols[k]
        if not (0 <= i < result._nrows and 0 <= j < result._ncols):
            raise ValueError(f"{(i, j)} is not a position in {parent}")
        set_entry(result, i, j, one)
    return result


def route(matrix):
    """Return the names of the ``Transfer`` and the ``Elements`` that move a matrix, for tests."""
    ring = matrix.base_ring()
    return type(transfer_for(type(matrix), ring)).__name__, type(elements_of(ring)).__name__
