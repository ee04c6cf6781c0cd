from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject, PyTypeObject
from sage.structure.element cimport Element

from sage_rpm._native.elements.fields cimport CoreField
from sage_rpm._native.elements.words cimport get_word, prefetch


cdef class Elements:
    cdef object ring
    cdef CoreField field
    cdef object zero
    cdef PyTypeObject* element_type
    cdef Py_ssize_t element_size  # in bytes, with all that it points to; an upper estimate
    cdef list table  # for a small field, the elements made so far, by code
    cdef Py_ssize_t radix
    cdef bint in_pari

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1
    cdef int read_any(self, x, unsigned char* entry) except -1
    cdef make(self, const unsigned char* entry)
    cdef bint usable(self) except -1
    cdef int require_usable(self) except -1

    cdef inline bint owns(self, PyObject** items, Py_ssize_t k, Py_ssize_t count) except -1:
        """Whether item ``k`` of a run is an element of exactly this ring and class."""
        if k + 48 < count:
            prefetch(items[k + 48])
        return (
            items[k].ob_type == self.element_type
            and <PyObject*>(<Element>items[k])._parent == <PyObject*>self.ring
        )

    cdef inline int read(self, x, unsigned char* entry) except -1:
        """Convert whatever a matrix holds, which ``coerce=False`` lets be anything."""
        cdef PyObject* item = <PyObject*>x
        if not self.read_run(&item, 1, entry):
            self.require_usable()
            PyErr_CheckSignals()
            self.read_any(x if self.owns(&item, 0, 1) else self.ring(x), entry)
        return 0

    cdef inline Py_ssize_t code(self, const unsigned char* entry):
        """For a small field, the value of the entry's polynomial at the characteristic."""
        cdef Py_ssize_t k, code = 0
        if self.field.binary or self.field.degree == 1:
            return get_word(entry, self.field.size)
        for k in range(self.field.degree - 1, -1, -1):
            code = code * self.radix + entry[k]  # p^2 <= 2^16, so a coefficient is a byte
        return code

    cdef inline element(self, const unsigned char* entry):
        """The same as ``make``, but shared in a small field."""
        if self.table is None:
            return self.make(entry)
        cdef Py_ssize_t code = self.code(entry)
        x = self.table[code]
        if x is None:
            x = self.table[code] = self.make(entry)
        return x


cdef bint in_main_thread() except -1

cdef extern from *:
    bint PyObject_IS_GC(object x)
    void PyObject_GC_UnTrack(PyObject* x)


cdef inline untracked(x):
    """
    Hide a fresh element, or a list of elements, from the cycle collector, whose passes over
    millions of them would cost more than making them. They refer only to their ring.
    """
    if PyObject_IS_GC(x):
        PyObject_GC_UnTrack(<PyObject*>x)
    return x
