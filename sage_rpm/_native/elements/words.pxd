# Reading and writing the words that an entry of the core is made of.

from libc.stdint cimport uint64_t

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address)

cdef extern from "words.h" namespace "bridge":
    uint64_t get_word(const unsigned char* data, Py_ssize_t size)
    void put_word(unsigned char* data, Py_ssize_t size, uint64_t value)
    void put_words(unsigned char* entry, Py_ssize_t size, const uint64_t* words, Py_ssize_t count)
    Py_ssize_t get_words(
        const unsigned char* entry, Py_ssize_t size, uint64_t* words, Py_ssize_t count
    )
