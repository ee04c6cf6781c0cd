"""Opens a Sage prompt with sage_rpm imported."""

import sage_globals  # noqa: F401
from sage.repl.interpreter import SageTerminalApp
from sage.version import version

# Imported before the prompt puts the current directory, and so the sources, on the path.
import sage_rpm  # noqa: F401

app = SageTerminalApp.instance()
app.initialize()
app.shell.ex("from sage_globals import *; import sage_rpm")
print(f"Sage {version} with sage_rpm. Try: matrix(GF(7), [[0, 1], [2, 3]]).rank_profile_matrix()")
app.start()
