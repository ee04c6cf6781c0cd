"""The saved forms of a ``PLUQ``."""
