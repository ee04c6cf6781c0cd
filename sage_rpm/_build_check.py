"""Importing this module refuses a build that was made for another Sage.

``sage_rpm._core`` is compiled against the memory layout of Sage's classes, so this comes first.
"""

_REBUILD = (
    "rebuild it with this Sage: "
    "sage -pip install --force-reinstall --no-cache-dir <the source of sage_rpm>"
)


def _check() -> None:
    try:
        from sage.version import version
    except ImportError as error:
        raise ImportError("sage_rpm needs Sage, which this Python cannot import") from error
    try:
        from sage_rpm._built_for import sage_version
    except ImportError as error:
        raise ImportError(f"sage_rpm is not compiled for this Python; {_REBUILD}") from error
    if sage_version != version:
        raise ImportError(
            f"sage_rpm was built for Sage {sage_version}, but this is Sage {version}; {_REBUILD}"
        )


_check()
