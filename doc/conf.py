"""Sphinx settings. The reference imports ``sage_rpm``, so build with the Python that has it."""

from __future__ import annotations

import ast
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.parsers.rst import Directive
from docutils.utils.math.latex2mathml import tex2mathml

import sage_rpm

project = "sage_rpm"
version = release = sage_rpm.build_info()["version"]

extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "python"
autodoc_typehints = "none"
add_module_names = False

html_theme = "alabaster"
html_theme_options = {"description": "The rank profile matrix in SageMath", "page_width": "1100px"}
html_show_copyright = False
html_math_renderer = "mathml"


def write_formula(writer: Any, node: Any) -> None:
    """Browsers draw MathML by themselves, with no script and no network."""
    formula = tex2mathml(node.astext())
    if isinstance(node, nodes.math_block):
        formula = "<p>" + formula.replace("<math", '<math display="block"', 1) + "</p>"
    writer.body.append(formula)
    raise nodes.SkipNode


class ExplorerDirective(Directive):
    """``.. explorer:: D`` embeds ``explore(D)``, for the page's own ``D = matrix(QQ, ...)``."""

    required_arguments = 1

    def run(self) -> list[Any]:
        from sage.matrix.constructor import matrix
        from sage.rings.rational_field import QQ

        page = Path(self.state.document["source"]).read_text(encoding="utf-8")
        found = re.findall(rf"sage: {self.arguments[0]} = matrix\(QQ, (\[.*\])\)", page)
        if len(found) != 1:
            raise self.error(f"the page must define {self.arguments[0]} once, as matrix(QQ, ...)")
        explorer = sage_rpm.explore(matrix(QQ, ast.literal_eval(found[0])))
        return [nodes.raw("", explorer._repr_html_(), format="html")]


def setup(app: Any) -> None:
    app.add_directive("explorer", ExplorerDirective)
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
