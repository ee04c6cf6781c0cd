# Integers and rationals, between Sage and the core.
#
# Sage's FLINT and GMP may be other copies than the core's, with other allocators. So each side only
# ever reads the other's numbers.

from sage.libs.gmp.types cimport mp_ptr, mpq_ptr, mpz_ptr, mpz_srcptr, mpz_t
from sage.rings.integer cimport Integer
from sage.rings.rational cimport Rational

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.probe cimport DIRECT


cdef bytes view_publicly(mpz_ptr view, x):
    """Make ``view`` show a Python integer, for as long as the bytes that are returned live."""
    cdef Py_ssize_t count = (x.bit_length() + 63) // 64
    cdef bytes limbs = abs(x).to_bytes(8 * count + 8, "little")
    view._mp_alloc = 0
    view._mp_size = -count if x < 0 else count
    view._mp_d = <mp_ptr><char*>limbs
    return limbs


cdef make_publicly(mpz_srcptr x):
    size = int.from_bytes((<char*>x._mp_d)[:8 * abs(x._mp_size)], "little")
    return ZZ(-size if x._mp_size < 0 else size)


cdef int read_mpq(rpm.fmpq* to, mpq_ptr x) except -1:
    numbers_bridge.set(to, rpm.numerator_of(x), rpm.denominator_of(x))
    return 0


cdef int read_number(rpm.fmpq* to, x) except -1:
    """Set a number of the core, zero so far, to anything that Sage can convert to a rational."""
    cdef mpz_t numerator, denominator
    if DIRECT and type(x) is Integer:
        numbers_bridge.set(to, (<Integer>x).value, NULL)
        return 0
    if type(x) is int and -(1 << 60) < x < 1 << 60:
        to.num = x
        return 0
    cdef Rational fraction = x if type(x) is Rational else QQ(x)
    if DIRECT:
        read_mpq(to, fraction.value)
        return 0
    held = [
        view_publicly(numerator, int(fraction.numerator())),
        view_publicly(denominator, int(fraction.denominator())),
    ]
    numbers_bridge.set(to, numerator, denominator)
    held.clear()
    return 0


cdef make_number(const rpm.fmpq* number, bint integral):
    """A new ``Rational``, or ``Integer``, for a number of the core."""
    cdef mpq_ptr value = <mpq_ptr>numbers_bridge.view(number)
    cdef Integer whole
    cdef Rational fraction
    cdef mpz_srcptr denominator = rpm.denominator_of(value)
    if integral and (denominator._mp_size != 1 or denominator._mp_d[0] != 1):
        raise TypeError("an entry is not an integer")
    if not DIRECT:
        x = make_publicly(rpm.numerator_of(value))
        return x if integral else x / make_publicly(denominator)
    if integral:
        whole = Integer.__new__(Integer)
        whole.set_from_mpz(<mpz_ptr>rpm.numerator_of(value))
        return whole
    fraction = Rational.__new__(Rational)
    fraction.set_from_mpq(value)
    return fraction
