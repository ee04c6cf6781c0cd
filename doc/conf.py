"""Sphinx settings. The reference imports ``sage_rpm``, so build with the Python that has it."""

from __future__ import annotations

from typing import Any

from docutils import nodes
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


def setup(app: Any) -> None:
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
