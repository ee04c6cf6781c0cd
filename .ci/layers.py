"""Checks that includes and imports run one way."""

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
    "krylov",
    "polynomial",
    "sparse",
    "saving",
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
    "linalg",
    "_accelerate",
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


def faults(top: Path) -> list[str]:
    return [*core_faults(top / "cpp" / "src"), *plugin_faults(top / "sage_rpm")]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
