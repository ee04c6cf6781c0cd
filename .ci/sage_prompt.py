"""Opens a Sage prompt with sage_rpm imported."""

import sage_globals  # noqa: F401
from sage.misc.banner import banner
from sage.repl.interpreter import SageTerminalApp

# Imported before the prompt puts the current directory, and so the sources, on the path.
import sage_rpm  # noqa: F401

banner()
app = SageTerminalApp.instance()
app.initialize()
app.shell.ex("from sage_globals import *; import sage_rpm")
print("sage_rpm is loaded. Try: matrix(GF(7), [[0, 1], [2, 3]]).rank_profile_matrix()")
app.start()
