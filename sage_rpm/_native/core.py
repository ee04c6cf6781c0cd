"""
The C++ core, as seen from Python.

:func:`load` copies a Sage matrix into a :class:`Storage`, whose methods run in the core, and
:meth:`Storage.to_sage` copies it back. Two small hierarchies do the copying: an ``Elements`` for
each family of field elements and a ``Transfer`` for each family of matrix classes. Their base
classes use Sage's own accessors and serve whatever has no subclass.

In the Cython modules, a function that is called once an entry says ``except -1`` even if it cannot
fail. Without it Cython 3 asks for an error after each call, and older ones lack ``noexcept``.
"""

from .dense import Storage, load
from .elements.choice import supports
from .matrices.choice import route, sub_permutation
from .matrices.transfer import public_entries
from .packing import pack, unpack
from .polynomial import PolynomialStorage
from .probe import direct_transfers
from .rational import RationalStorage, load_rational
from .settings import build_info, num_threads, require_memory, set_kernel, set_num_threads, warn
from .sparse import SparseStorage, load_sparse, stored_entries, to_sparse

__all__ = [
    "PolynomialStorage",
    "RationalStorage",
    "SparseStorage",
    "Storage",
    "build_info",
    "direct_transfers",
    "load",
    "load_rational",
    "load_sparse",
    "num_threads",
    "pack",
    "public_entries",
    "require_memory",
    "route",
    "set_kernel",
    "set_num_threads",
    "stored_entries",
    "sub_permutation",
    "supports",
    "to_sparse",
    "unpack",
    "warn",
]
