# What the core was built with, and its settings.

from cpython.number cimport PyNumber_Index

cimport sage_rpm._native.rpm as rpm
from sage_rpm._native.calls cimport reserve


rpm.send_warnings_to_python()


def warn(str message not None):
    """Give a warning as the core does, for tests."""
    rpm.warn(message.encode())


def require_memory(double size):
    """Raise ``MemoryError``, with the size, unless that many more bytes fit."""
    reserve(size)


def build_info():
    """
    Return a dictionary that describes the core.

    Its keys are ``'version'``, ``'flint'``, ``'blas'``, ``'kernel'`` for the kernel in use, and
    ``'kernels'`` for those that this CPU can run, best first.
    """
    return {
        "version": rpm.version().decode(),
        "flint": rpm.flint_release().decode(),
        "blas": rpm.blas_release().decode(),
        "kernel": rpm.kernel().decode(),
        "kernels": [name.decode() for name in rpm.kernels()],
    }


def num_threads():
    """Return the most threads that one call uses."""
    return rpm.num_threads()


def set_num_threads(count):
    """Set the most threads that one call uses."""
    count = PyNumber_Index(count)
    if not 1 <= count <= rpm.kMaxThreads:
        raise ValueError(f"the number of threads must be from 1 to {rpm.kMaxThreads}, not {count}")
    rpm.set_num_threads(count)


def set_kernel(str name not None):
    """Use that one of ``build_info()['kernels']`` from now on. It is meant for tests."""
    rpm.set_kernel(name.encode())
