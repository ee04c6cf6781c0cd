"""Checks that includes and imports run one way, and that each .pxi file says what it uses."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each layer may use itself and those before it. doc/contributing.rst has the diagram.
CORE_LAYERS = [
    "tuning",
    "runtime",
    "storage",
    "kernels",
    "product",
    "fields",
    "elimination",
    "operations",
    "structured",
    "images",
    "rational",
    "polynomial",
    "sparse",
]
PLUGIN_LAYERS = [
    "_native",
    "_startup",
    "_basics",
    "_engines",
    "_forms",
    "_saving",
    "_pluq",
    "_methods",
    "_structured",
    "_generators",
    "_runtime",
    "_teaching",
    "__init__",
]


def against_the_order(file: Path, layers: list[str], own: str, used: set[str]) -> Iterator[str]:
    if own not in layers:
        yield f"{file}: {own} is not a layer; add it to .ci/layers.py"
        return
    for layer in sorted(used - set(layers[: layers.index(own) + 1])):
        yield f"{file}: {own} must not use {layer}"


def core_faults(source: Path) -> Iterator[str]:
    for file in sorted(source.rglob("*.[ch]pp")):
        used = set(re.findall(r'#include "([^"/]+)/', file.read_text())) - {"rpm"}
        yield from against_the_order(file, CORE_LAYERS, file.relative_to(source).parts[0], used)


def imported_modules(file: Path, package: Path) -> Iterator[list[str]]:
    """Yield the dotted name, split, of everything that the file imports."""
    here = [package.name, *file.relative_to(package).parts]
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = here[: -node.level] if node.level else []
            start += node.module.split(".") if node.module else []
            yield from ([*start, alias.name] for alias in node.names)


def plugin_faults(package: Path) -> Iterator[str]:
    for file in sorted(package.rglob("*.py")):
        names = [name for name in imported_modules(file, package) if name[0] == package.name]
        used = {name[1] if len(name) > 1 else "__init__" for name in names}
        own = Path(file.relative_to(package).parts[0]).stem
        yield from against_the_order(file, PLUGIN_LAYERS, own, used)


class Include:
    """The names that one .pxi file imports, defines and mentions."""

    IMPORT = re.compile(r"^(?:from \S+ )?c?import (\([^)]*\)|.+)$", re.MULTILINE)
    DEFINITIONS = [
        r"^cdef (?:class|struct|enum) (\w+)",
        r"^(?:cdef (?!class|extern)|def |ctypedef )[^=(\n]*?(\w+)(?: =|\(|$)",
    ]

    def __init__(self, text: str) -> None:
        header = re.search(r"^# Uses:(.*(?:\n# .*)*)", text, re.MULTILINE)
        self.uses = set(re.findall(r"[\w/]+\.pxi", header[1])) if header else set()
        code = re.sub(r'(?s:""".*?""")|(?<!f)"[^"\n]*"|#.*', "", text)
        self.imported = {
            name.split()[-1]
            for names in self.IMPORT.findall(code)
            for name in names.strip("()").split(",")
            if name.strip()
        }
        self.defined = {
            name for pattern in self.DEFINITIONS for name in re.findall(pattern, code, re.MULTILINE)
        }
        for block in re.findall(r"^cdef extern .*\n((?:    .*\n|\n)*)", code, re.MULTILINE):
            self.defined |= set(
                re.findall(r"^    \w[^(\n]*?(\w+) ?(?:\(|:?$)", block, re.MULTILINE)
            )
        # Attributes, and the names of methods, refer to nothing at the top level.
        code = re.sub(r"\.\w+|\w+(?=\(\s*self\b[,)][^:\n]*(?::|$))", "", self.IMPORT.sub("", code))
        self.mentioned = set(re.findall(r"\w+", code)) - self.defined


def include_faults(module: Path) -> Iterator[str]:
    order = re.findall(r'^include "(.+)"', module.read_text(), re.MULTILINE)
    present = {file.relative_to(module.parent).as_posix() for file in module.parent.rglob("*.pxi")}
    for name in sorted(present - set(order)):
        yield f"{module}: {name} is not included"
    files = {name: Include((module.parent / name).read_text()) for name in order}
    importable = set().union(*(file.imported for file in files.values()))
    for place, (name, file) in enumerate(files.items()):
        path = module.parent / name
        for missing in sorted(file.mentioned & importable - file.imported):
            yield f"{path}: {missing} is used but not imported"
        needed = {other for other in order if files[other].defined & file.mentioned}
        for other in sorted(needed - set(order[:place])):
            names = ", ".join(sorted(files[other].defined & file.mentioned))
            yield f"{path}: {names} comes from {other}, which is included later"
        if needed != file.uses:
            yield f"{path}: its header must say Uses: {', '.join(sorted(needed, key=order.index))}"


def faults(top: Path) -> list[str]:
    package = top / "sage_rpm"
    return [
        *core_faults(top / "cpp" / "src"),
        *plugin_faults(package),
        *include_faults(package / "_native" / "core.pyx"),
    ]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
