"""
Importing this module refuses a build that was made for another Sage.

The core is compiled against the memory layout of Sage's classes, so this comes before its import.
"""

import shlex
import sys

# The `sage` command of conda and of meson builds has no -pip, so the advice names Python itself.
_REBUILD = (
    f"rebuild it with this Sage: {shlex.quote(sys.executable or 'python3')} -m pip install "
    "--force-reinstall --no-cache-dir <the source of sage_rpm>"
)


def _check() -> None:
    try:
        from sage.version import version
    except ImportError as error:
        raise ImportError(f"sage_rpm needs Sage, which {sys.executable} cannot import") from error
    try:
        from .._native.built_for import sage_version
    except ImportError as error:
        raise ImportError(f"sage_rpm is not compiled for this Python; {_REBUILD}") from error
    if sage_version != version:
        raise ImportError(
            f"sage_rpm was built for Sage {sage_version}, but this is Sage {version}; {_REBUILD}"
        )


_check()
