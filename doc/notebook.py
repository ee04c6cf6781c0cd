"""Makes examples/tour.ipynb from tour.rst: ``python3 doc/notebook.py``."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
Cell = dict[str, Any]


def markdown(text: str) -> Cell:
    text = re.sub(r":func:`~sage_rpm\.(\w+)`", r"``\1``", text)
    text = re.sub(r":doc:`(\w+)`", r"the manual's page *\1*", text)
    text = re.sub(r"(?<!`)`([^`]+)`(?!`)", r"$\1$", text).replace("``", "`")
    text = re.sub(r"\A(.+)\n=+\Z", r"# \1", re.sub(r"\A(.+)\n-+\Z", r"## \1", text))
    return {"cell_type": "markdown", "metadata": {}, "source": re.sub(r"::\Z", ":", text)}


def code(source: str, output: str = "") -> Cell:
    outputs = [{"name": "stdout", "output_type": "stream", "text": output}] if output else []
    blank = {"cell_type": "code", "execution_count": None, "metadata": {}}
    return {**blank, "outputs": outputs, "source": source}


def examples(block: str) -> Iterator[Cell]:
    """Yield a cell for each run of statements that ends in an output."""
    for source, output in re.findall(
        r"((?:^(?:sage|\.{4}): .*\n)+)((?:^(?!sage: ).*\n)*)", block, re.M
    ):
        lines = [
            line[len("sage: ") :].removesuffix("  # not tested") for line in source.splitlines()
        ]
        yield code("\n".join(lines), output)


def cells(page: str) -> Iterator[Cell]:
    for paragraph in page.strip().split("\n\n"):
        body = textwrap.dedent(paragraph.partition("\n")[2])
        if paragraph.startswith("    sage: "):
            yield from examples(textwrap.dedent(paragraph) + "\n")
        elif paragraph.startswith(".. notebook only"):
            yield code(body)
        elif picture := re.match(r"\.\. image:: (\S+)\n\s+:alt: (.*)", paragraph):
            yield markdown(f"![{picture[2]}](../doc/{picture[1]})")
        elif not paragraph.startswith(("..", "::")):
            yield markdown(paragraph)


def notebook() -> str:
    kernel = {"display_name": "SageMath", "language": "sage", "name": "sagemath"}
    content = {
        "cells": list(cells((HERE / "tour.rst").read_text(encoding="utf-8"))),
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 4,
    }
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    (HERE.parent / "examples" / "tour.ipynb").write_text(notebook(), encoding="utf-8")
