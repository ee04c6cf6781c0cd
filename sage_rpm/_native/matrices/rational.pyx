# Dense matrices over ZZ and QQ.
#
# FLINT keeps an integer below 2^62 in size in the word of its entry. Any other word has 01 as its
# top bits, and is the address of a GMP integer, divided by 4.

from libc.stdint cimport uint64_t
from sage.libs.gmp.types cimport mp_ptr, mpz_ptr, mpz_srcptr, mpz_t
from sage.matrix.matrix0 cimport Matrix

from functools import partial

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport poll
from sage_rpm._native.elements.numbers cimport make_number, numbers_bridge, read_number
from sage_rpm._native.matrices.flint cimport FlintLayout
from sage_rpm._native.matrices.transfer cimport get_entry, require_inside, sample_matrix, set_entry
from sage_rpm._native.probe cimport DIRECT, passes, qualified_name, readable
from sage_rpm._native.rpm cimport Index
from sage_rpm._native.matrices.transfer import public_entries


cdef inline mpz_srcptr number_at(long* word, mpz_ptr view, uint64_t* limb):
    """The GMP integer that a word of FLINT's stands for. A small one is put in ``view``."""
    if is_pointer(word[0]):
        return <mpz_srcptr>(<size_t>word[0] << 2)
    limb[0] = -word[0] if word[0] < 0 else word[0]
    view._mp_size = (word[0] > 0) - (word[0] < 0)
    view._mp_d = <mp_ptr>limb
    return view


def holds_numbers(FlintLayout layout, cls, ring):
    """The probe: whether the class holds numbers as FLINT does, and a new matrix is zero."""
    cdef Py_ssize_t width = layout.width // 8
    values = [3, -7, 0, 17, 1, -(1 << 40)]
    cdef Matrix a = sample_matrix(cls, ring, 2, 3, values)
    if not layout.learn(a, [word for x in values for word in (x, 1)[:width]]):
        return False
    (<long*>layout.row(a, 1))[0] = 5
    (<object>a)[0, 0] = -((<object>9 << 64) + 11)
    cdef long word = (<long*>layout.row(a, 0))[0]
    cdef mpz_srcptr large = <mpz_srcptr>(<size_t>word << 2)
    return (
        a[1, 0] == 5
        and not any(cls.__new__(cls, a.parent()).list())
        and is_pointer(word)
        and readable(large, 16)
        and large._mp_size == -2
        and readable(large._mp_d, 16)
        and (large._mp_d[0], large._mp_d[1]) == (11, 9)
    )


cdef dict FLINT_CLASSES = {
    "sage.matrix.matrix_integer_dense.Matrix_integer_dense": ZZ,
    "sage.matrix.matrix_rational_dense.Matrix_rational_dense": QQ,
}
cdef dict layouts_by_class = {}


cdef FlintLayout number_layout(cls):
    """The layout of a class that holds an ``fmpz_mat_t`` or an ``fmpq_mat_t``, else ``None``."""
    if cls not in layouts_by_class:
        ring = FLINT_CLASSES.get(qualified_name(cls)) if DIRECT else None
        layout = None if ring is None else FlintLayout(8 if ring is ZZ else 16)
        if layout is not None and not passes(partial(holds_numbers, layout, cls, ring)):
            layout = None
        layouts_by_class[cls] = layout
    return layouts_by_class[cls]


cdef int load_numbers(rpm.RationalMatrix* to, Matrix a) except -1:
    """Copy a matrix over ZZ or QQ into a zero matrix of its shape."""
    cdef FlintLayout layout = number_layout(type(a))
    cdef Py_ssize_t i, j
    if layout is None and a.is_sparse():
        for (i, j), x in public_entries(a).items():
            require_inside(a, i, j)
            read_number(to.at(i, j), x)
        return 0
    for i in range(a._nrows if a._ncols else 0):
        poll(i + 1 if a._ncols < 256 else 0)
        if layout is not None:
            load_flint_row(to, i, <long*>layout.row(a, i), a._ncols, layout.width // 8)
            continue
        for j in range(a._ncols):
            poll(j)
            read_number(to.at(i, j), get_entry(a, i, j))
    return 0


cdef int load_flint_row(
    rpm.RationalMatrix* to, Index i, long* words, Index count, Index step
) except -1:
    cdef rpm.fmpq* row = to.at(i, 0)
    cdef mpz_t views[2]
    cdef uint64_t limbs[2]
    cdef long denominator = 1
    cdef Index j
    for j in range(count):
        if step == 2:
            denominator = words[2 * j + 1]
        if is_pointer(words[step * j]) or is_pointer(denominator):
            numbers_bridge.set(
                &row[j],
                number_at(&words[step * j], views[0], &limbs[0]),
                number_at(&denominator, views[1], &limbs[1]),
            )
        else:
            row[j].num = words[step * j]
            row[j].den = denominator
    return 0


cdef Matrix store_numbers(Matrix result, rpm.RationalMatrix* a):
    """Copy into a new zero matrix of the right shape over ZZ or QQ, and return that."""
    cdef FlintLayout layout = number_layout(type(result))
    cdef bint integral = result._base_ring is ZZ
    cdef Py_ssize_t i, j, written = 0
    cdef rpm.fmpq* x
    cdef long* words
    for i in range(result._nrows):
        for j in range(result._ncols):
            x = a.at(i, j)
            if x.num == 0:
                continue
            written += 1
            poll(written)
            if layout is None or is_pointer(x.num) or is_pointer(x.den) or integral and x.den != 1:
                set_entry(result, i, j, make_number(x, integral))
                continue
            words = <long*>(layout.row(result, i) + j * layout.width)
            words[0] = x.num
            if not integral:
                words[1] = x.den
    return result
