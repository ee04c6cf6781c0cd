"""The names of a Sage prompt, with every call accelerated that can be."""

from sage_globals import *  # noqa: F403

from sage_rpm import accelerate

accelerate(always=True)
del accelerate
