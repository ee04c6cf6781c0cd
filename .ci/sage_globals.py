"""The names of a Sage prompt, for a whole Sage and for passagemath's modular distributions."""

from importlib.util import find_spec

if find_spec("sage.all_cmdline"):
    from sage.all_cmdline import *  # noqa: F403
else:
    # isort: off
    from sage.all__sagemath_repl import *  # noqa: F403
    from sage.all__sagemath_modules import *  # noqa: F403
    from sage.all__sagemath_pari import *  # noqa: F403
    from sage.all__sagemath_flint import *  # noqa: F403
    from sage.all__sagemath_plot import *  # noqa: F403
del find_spec
