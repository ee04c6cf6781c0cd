"""The Sage that the extension modules were compiled for. It imports nothing of Sage."""

cdef extern from *:
    const char* RPM_SAGE_VERSION

sage_version = RPM_SAGE_VERSION.decode()
