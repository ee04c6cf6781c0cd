# The entries of a matrix of the core, as the transfers read and write them.

from sage_rpm._native.calls cimport poll
from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.numbers cimport make_number, read_number
from sage_rpm._native.rpm cimport Index


cdef class DenseEntries:
    """A matrix of the core, and the conversions for the Sage field that it is over."""

    cdef Index count_nonzero(self, Index i) except -1:
        """The number of non-zero entries in row ``i``."""
        cdef Index count = 0, j = self.next_nonzero(i, 0)
        while j < self.matrix.cols():
            poll(count)
            count += 1
            j = self.next_nonzero(i, j + 1)
        return count


cdef class SparseEntries:
    """A sparse matrix of the core, and the conversions for its field, or ``None`` over QQ."""

    cdef int append(self, Index j, x) except -1:
        """Add an entry to the last row. Return whether it was kept; over GF(2), a zero is not."""
        cdef Index count = self.matrix.entries(), width = self.matrix.entry_words()
        cdef unsigned char bit = 0
        if self.elements is None:
            self.matrix.fractions.resize(count + 1)
            read_number(self.matrix.fractions.back().get(), x)
        elif width:
            self.matrix.words.resize((count + 1) * width)
            self.elements.read(x, <unsigned char*>&self.matrix.words[count * width])
        else:
            self.elements.read(x, &bit)
            if not bit:
                return False
        self.matrix.columns.push_back(j)
        return True

    cdef value(self, Index k, Elements elements, bint integral):
        """Entry number ``k``, as an element of Sage's."""
        cdef Index width = self.matrix.entry_words()
        cdef unsigned char one = 1
        if elements is None:
            return make_number(self.matrix.fractions[k].get(), integral)
        return elements.element(<unsigned char*>&self.matrix.words[k * width] if width else &one)
