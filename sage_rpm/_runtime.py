"""What the core was built with, and how many threads it uses."""

from __future__ import annotations

from typing import Any

from ._native import core


def build_info() -> dict[str, Any]:
    """
    Return what this copy of the package runs on.

    OUTPUT: a dictionary with the keys

    - ``'version'``, ``'flint'``, ``'blas'`` -- the versions of the package and of those libraries
    - ``'kernels'`` -- the matrix product kernels that this CPU can run, best first
    - ``'kernel'`` -- the one in use: ``SAGE_RPM_KERNEL`` in the environment, or else the best

    EXAMPLES::

        sage: import sage_rpm
        sage: info = sage_rpm.build_info()
        sage: sorted(info)
        ['blas', 'flint', 'kernel', 'kernels', 'version']
        sage: info['kernel'] in info['kernels']
        True
    """
    return core.build_info()


def num_threads() -> int:
    """
    Return the most threads that one call uses.

    Until :func:`set_num_threads` is called, that is ``SAGE_RPM_NUM_THREADS`` in the environment, or
    else ``OMP_NUM_THREADS``, or else the number of CPUs that the process may use.

    OUTPUT: a positive integer

    EXAMPLES::

        sage: import sage_rpm
        sage: sage_rpm.num_threads() >= 1
        True
    """
    return core.num_threads()


def set_num_threads(n: int) -> None:
    """
    Set the most threads that one call uses. Results do not depend on it.

    INPUT:

    - ``n`` -- an integer in 1..1024

    EXAMPLES::

        sage: import sage_rpm
        sage: before = sage_rpm.num_threads()
        sage: sage_rpm.set_num_threads(3)
        sage: sage_rpm.num_threads()
        3
        sage: sage_rpm.set_num_threads(before)
    """
    core.set_num_threads(n)
