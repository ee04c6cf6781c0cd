# Elements held by NTL or PARI, each as the coefficients of a polynomial.
#
# Neither library is called: Sage makes a new element of the greatest degree, by an addition, and
# its coefficients are then overwritten.

from cpython.object cimport PyObject
from cysignals.signals cimport sig_block, sig_check, sig_unblock
from libc.stdint cimport uint64_t

from sage_rpm._native.elements.base cimport Elements, untracked
from sage_rpm._native.elements.fields cimport CoreField
from sage_rpm._native.elements.words cimport get_word, get_words, put_word, put_words
from sage_rpm._native.probe cimport attributes, readable


cdef class PolynomialElements(Elements):
    """The first attribute of such an element points to words that hold the polynomial."""

    cdef Py_ssize_t offset
    cdef Py_ssize_t word_count  # that the coefficients of `top` take
    cdef object top  # x^(degree - 1)

    def __init__(self, ring, CoreField field):
        Elements.__init__(self, ring, field)
        self.offset = type(self.zero).__base__.__basicsize__
        self.word_count = (field.degree + 63) // 64 if field.binary else field.degree

    cdef inline uint64_t* words(self, x):
        return (<uint64_t**>attributes(x, self.offset))[0]

    cdef uint64_t* coefficients(self, x, Py_ssize_t count) except? NULL:
        """Where an element holds its ``count`` words, or null if it is laid out otherwise."""
        raise NotImplementedError

    cdef bint holds_power(self, x, Py_ssize_t exponent) except -1:
        """Whether that power of the generator is laid out as expected."""
        if type(x).__basicsize__ < self.offset + sizeof(void*):
            return False
        cdef Py_ssize_t last = exponent // 64 if self.field.binary else exponent
        cdef uint64_t leading = <uint64_t>1 << exponent % 64 if self.field.binary else 1
        cdef uint64_t* words = self.coefficients(x, last + 1)
        return words != NULL and readable(words + last, 8) and words[last] == leading

    def layout_is_known(self):
        cdef Py_ssize_t exponent = self.field.degree - 1
        self.top = self.ring.gen() ** exponent
        first, second = self.top + self.zero, self.top + self.zero
        if not (self.holds_power(first, exponent) and self.holds_power(second, exponent)):
            return False
        count = self.word_count
        return self.coefficients(first, count) != self.coefficients(second, count)


cdef class NtlElements(PolynomialElements):
    """A GF2E points to its bits, or is null for zero. The word before them is their length."""

    cdef uint64_t* coefficients(self, x, Py_ssize_t count) except? NULL:
        cdef uint64_t* words = self.words(x)
        return words if readable(words - 1, 8) and words[-1] == <uint64_t>count else NULL

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        cdef Py_ssize_t k, size = self.field.size
        cdef uint64_t* words
        for k in range(count):
            if not self.owns(items, k, count):
                return k
            words = self.words(<object>items[k])
            put_words(to + k * size, size, words, words[-1] if words else 0)
        return count

    cdef make(self, const unsigned char* entry):
        x = self.top + self.zero
        cdef uint64_t* words = self.words(x)
        words[-1] = get_words(entry, self.field.size, words, self.word_count)
        return untracked(x)


# The first word of a PARI object has its type in the top 7 bits and its length in the low 56.
cdef enum:
    PARI_TYPE_SHIFT = 57
    PARI_FFELT = 5
    PARI_VECSMALL = 22
    PARI_FLXQ = 1
    PARI_F2XQ = 2

cdef uint64_t PARI_LENGTH_MASK = (<uint64_t>1 << 56) - 1


cdef class PariElements(PolynomialElements):
    """
    A t_FFELT is [header, kind, polynomial, modulus, p]. The polynomial is a t_VECSMALL, [header,
    variable, ...], with a word for each coefficient or, in characteristic 2, a bit.
    """

    cdef inline uint64_t* polynomial(self, x):
        return <uint64_t*>self.words(x)[2]

    cdef uint64_t* coefficients(self, x, Py_ssize_t count) except? NULL:
        cdef uint64_t* words = self.words(x)
        if not readable(words, 24) or words[0] >> PARI_TYPE_SHIFT != PARI_FFELT:
            return NULL
        cdef uint64_t* polynomial = self.polynomial(x)
        if (
            words[1] == (PARI_F2XQ if self.field.binary else PARI_FLXQ)
            and readable(polynomial, 8)
            and polynomial[0] >> PARI_TYPE_SHIFT == PARI_VECSMALL
            and polynomial[0] & PARI_LENGTH_MASK == <uint64_t>count + 2
        ):
            return polynomial + 2
        return NULL

    def probe(self):
        """Where PARI cannot be called, reading is proved on the elements that the ring keeps."""
        if self.usable():
            return Elements.probe(self)
        return self.holds_power(self.ring.one(), 0) and self.holds_power(self.ring.gen(), 1)

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        cdef Py_ssize_t k, d, length, size = self.field.size, width = self.field.width
        cdef uint64_t* polynomial
        for k in range(count):
            if not self.owns(items, k, count):
                return k
            polynomial = self.polynomial(<object>items[k])
            length = (polynomial[0] & PARI_LENGTH_MASK) - 2
            if length > self.word_count:
                return k
            if self.field.binary:
                put_words(to + k * size, size, polynomial + 2, length)
                continue
            for d in range(self.word_count):
                put_word(to + k * size + d * width, width, polynomial[2 + d] if d < length else 0)
        return count

    cdef make(self, const unsigned char* entry):
        # The addition runs under sig_on(), and in Sage 9 a jump out of it can corrupt PARI's heap.
        sig_block()
        try:
            x = self.top + self.zero
        finally:
            sig_unblock()
        sig_check()
        cdef uint64_t* polynomial = self.polynomial(x)
        cdef Py_ssize_t d, length = 0, width = self.field.width
        if self.field.binary:
            length = get_words(entry, self.field.size, polynomial + 2, self.word_count)
        else:
            for d in range(self.word_count):
                polynomial[2 + d] = get_word(entry + d * width, width)
                if polynomial[2 + d]:
                    length = d + 1
        polynomial[0] = polynomial[0] & ~PARI_LENGTH_MASK | <uint64_t>(length + 2)
        return untracked(x)
