# Elements held by Givaro, each as its logarithm.

from cpython.object cimport Py_TYPE, PyObject
from libc.string cimport memcpy
from libcpp.vector cimport vector

from sage_rpm._native.elements.base cimport Elements
from sage_rpm._native.elements.words cimport put_word
from sage_rpm._native.probe cimport attributes


cdef class GivaroElements(Elements):
    """Sage converts each logarithm the first time that it is met."""

    cdef Py_ssize_t offset
    cdef object cache
    cdef vector[unsigned char] entries  # by logarithm
    cdef vector[unsigned char] is_known

    def layout_is_known(self):
        self.offset = type(self.zero).__base__.__basicsize__
        if self.table is None or type(self.zero).__basicsize__ < self.offset + sizeof(int):
            return False
        self.cache = self.ring._cache
        self.is_known.resize(len(self.table))
        self.entries.resize(len(self.table) * self.field.size)
        return True

    cdef inline size_t logarithm(self, x):
        return (<unsigned int*>attributes(x, self.offset))[0]

    cdef Py_ssize_t read_run(self, PyObject** items, Py_ssize_t count, unsigned char* to) except -1:
        cdef Py_ssize_t k, b, size = self.field.size
        cdef size_t log
        for k in range(count):
            if not self.owns(items, k, count):
                return k
            log = self.logarithm(<object>items[k])
            if log >= self.is_known.size() or not self.is_known[log]:
                return k
            for b in range(size):
                to[k * size + b] = self.entries[log * size + b]
        return count

    cdef int read_any(self, x, unsigned char* entry) except -1:
        if Py_TYPE(x) != self.element_type or self.logarithm(x) >= self.is_known.size():
            return Elements.read_any(self, x, entry)
        cdef size_t log = self.logarithm(x)
        cdef Py_ssize_t k, code = self.cache.log_to_int(log), size = self.field.size
        if self.field.binary or self.field.degree == 1:
            put_word(entry, size, code)
        else:
            for k in range(size):
                entry[k] = code % self.radix
                code //= self.radix
        memcpy(&self.entries[log * size], entry, size)
        self.is_known[log] = True
        return 0

    cdef make(self, const unsigned char* entry):
        return self.cache.fetch_int(self.code(entry))
