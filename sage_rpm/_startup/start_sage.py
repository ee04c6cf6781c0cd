"""
Importing this module starts Sage's library, unless that has been done.

Sage's modules import each other in circles, which resolve only from its own entry points. A plain
Python script, or a spawned process that loads a pickle, has not been through one.
"""

from importlib import import_module
from importlib.util import find_spec

# The modular distributions have no sage.all.
import_module("sage.all" if find_spec("sage.all") else "sage.all__sagemath_modules")
