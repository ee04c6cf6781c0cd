# cython: language_level=3, cdivision=True, auto_pickle=False, binding=True
# cython: always_allow_keywords=True
"""
The C++ core, as seen from Python.

:func:`load` copies a Sage matrix into a :class:`Storage`, whose methods run in the core, and
:meth:`Storage.to_sage` copies it back. Two small hierarchies do the copying: an ``Elements`` for
each family of field elements and a ``Transfer`` for each family of matrix classes. Their base
classes use Sage's own accessors and serve whatever has no subclass.
"""

# Functions called once an entry say `except -1` even if they cannot fail: without it Cython 3 asks
# for an error after each call, and `noexcept` is unknown to the Cython of older Sages.

# Each file imports what it uses, and names under "Uses:" the earlier files whose definitions it
# needs. `make lint` checks both.

include "calls.pxi"
include "settings.pxi"
include "probe.pxi"

include "elements/words.pxi"
include "elements/fields.pxi"
include "elements/elements.pxi"
include "elements/integer_mod.pxi"
include "elements/givaro.pxi"
include "elements/polynomials.pxi"
include "elements/choice.pxi"
include "elements/numbers.pxi"

include "matrices/entries.pxi"
include "matrices/transfer.pxi"
include "matrices/generic_dense.pxi"
include "matrices/modn_dense.pxi"
include "matrices/flint.pxi"
include "matrices/m4ri.pxi"
include "matrices/sparse.pxi"
include "matrices/rational.pxi"
include "matrices/choice.pxi"

include "storage.pxi"
include "rational.pxi"
include "polynomial.pxi"
include "sparse.pxi"
include "packing.pxi"
