# Looking into objects whose layout no header on this machine is known to describe.
#
# Sage's wheels bundle their own M4RI, NTL, PARI and Givaro, and some of its classes belong to
# optional distributions. Such a class is recognized by name, and its memory is used only after a
# probe has compared it with Sage's public methods. A probe follows no pointer that it has not
# first found readable, so a layout that differs costs speed and nothing else.

from posix.unistd cimport write

import os

from sage_rpm._native.interrupts import safe_points


cdef bint direct_transfers_allowed() except -1:
    setting = os.environ.get("SAGE_RPM_DIRECT_TRANSFERS") or "1"
    if setting not in ("0", "1"):
        raise ValueError(f"SAGE_RPM_DIRECT_TRANSFERS must be one of '0', '1', not {setting!r}")
    return setting == "1"


DIRECT = direct_transfers_allowed()


cdef str qualified_name(cls):
    return f"{cls.__module__}.{cls.__name__}"


cdef bint readable(const void* address, size_t size) except -1:
    """Whether a few bytes can be read. A system call reports an error where we would crash."""
    source, sink = os.pipe()
    try:
        return write(sink, address, size) == <ssize_t>size
    finally:
        os.close(source)
        os.close(sink)


cdef bint passes(probe) except -1:
    """Run a probe. An error that Sage raises for it is a failure, unless it may not recur."""
    try:
        with safe_points:
            return probe()
    except (MemoryError, OSError):
        raise
    except Exception:
        return False


def direct_transfers():
    """Return whether ``SAGE_RPM_DIRECT_TRANSFERS`` allows more than Sage's public methods."""
    return DIRECT
