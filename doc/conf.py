"""Sphinx settings. The reference imports ``sage_rpm``, so build with the Python that has it."""

import sage_rpm

project = "sage_rpm"
version = release = sage_rpm.build_info()["version"]

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "python"
autodoc_typehints = "none"
add_module_names = False

html_theme = "alabaster"
html_theme_options = {"description": "The rank profile matrix in SageMath", "page_width": "1100px"}
html_show_copyright = False
