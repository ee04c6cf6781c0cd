from sage_rpm._native.elements.base cimport Elements

cdef Elements find_elements(ring)
cdef Elements elements_of(ring)
cdef Elements conversions_for(ring)
