"""Runs the examples of files and directories with Sage's doctester, against the installed package.

It stands in for `sage -t`, which would not see the environment that the package is installed in.
"""

import os
import sys
import tempfile
from pathlib import Path

SUFFIXES = {".py", ".pyx", ".rst"}


def files_with_examples(arguments: list[str]) -> list[str]:
    paths = [Path(argument).resolve(strict=True) for argument in arguments]
    files = [file for path in paths for file in (path.rglob("*") if path.is_dir() else [path])]
    return sorted(
        str(file)
        for file in files
        if file.suffix in SUFFIXES and "sage: " in file.read_text(encoding="utf-8")
    )


def main(arguments: list[str], dot_sage: str) -> int:
    os.environ["DOT_SAGE"] = dot_sage  # Keeps the user's settings out, and their timings unchanged.
    import sage_globals  # noqa: F401
    from sage.doctest import control

    ran = failed = 0

    class CountingReporter(control.DocTestReporter):
        def report(self, source, timeout, return_code, results, *rest, **keywords):
            nonlocal ran, failed
            if results:
                ran += results[0] or 0
                failed += getattr(results[1], "failures", 0)
            super().report(source, timeout, return_code, results, *rest, **keywords)

    control.DocTestReporter = CountingReporter
    options = control.DocTestDefaults(
        environment="sage_globals",
        force_lib=True,  # A file is read for its examples, not executed.
        long=True,
        random_seed=0,
        timeout=600,
        warn_long=0,
    )
    status = control.DocTestController(options, files_with_examples(arguments)).run()
    print(f"doctests: {ran - failed} passed, {failed} failed")
    return status or int(ran == 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        sys.exit(main(sys.argv[1:], directory))
