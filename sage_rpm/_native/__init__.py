"""The compiled modules: ``core`` binds the C++ core and moves entries in and out of Sage."""
