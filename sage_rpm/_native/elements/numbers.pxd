from sage.libs.gmp.types cimport mpq_ptr

cimport sage_rpm._native.rpm as rpm

cdef rpm.NumberBridge numbers_bridge  # used only while the GIL is held

cdef int read_mpq(rpm.fmpq* to, mpq_ptr x) except -1
cdef int read_number(rpm.fmpq* to, x) except -1
cdef make_number(const rpm.fmpq* number, bint integral)
