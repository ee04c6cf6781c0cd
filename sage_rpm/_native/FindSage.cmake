# Asks the Python in SAGE_PYTHON about its Sage, and sets:
#
#   SAGE_VERSION
#   SAGE_PREFIXES        where Sage's own libraries may be
#   SAGE_INCLUDE_DIRS    for its .pxd files and headers, which lie inside its packages
#   SAGE_PYTHON_HEADERS
#   SAGE_MODULE_SUFFIX   of an extension module
execute_process(COMMAND ${SAGE_PYTHON} -c [==[
import sys, sysconfig
from pathlib import Path
import sage.env, sage.version
import sage.matrix, cysignals

inside = "sage", "sage/cpython", "sage/ext", "sage/rings/finite_rings", "cysignals"
path = [*map(Path, filter(None, sys.path)), Path(sage.env.__file__).parents[1]]
prefixes = map(Path, (sage.env.SAGE_LOCAL or sys.prefix, sys.prefix, sys.base_prefix))
answers = {
    "VERSION": [sage.version.version],
    "PREFIXES": [
        prefix for prefix in prefixes if prefix != Path("/usr")
        and any(any(prefix.glob(f"lib/lib{name}.*")) for name in ("flint", "gmp", "openblas"))
    ],
    "INCLUDE_DIRS": [
        top / name for top in path if any((top / name).is_dir() for name in inside)
        for name in ("", *inside)
    ],
    "PYTHON_HEADERS": map(sysconfig.get_path, ("include", "platinclude")),
    "MODULE_SUFFIX": [sysconfig.get_config_var("EXT_SUFFIX")],
}
with open("sage.cmake", "w") as file:
    for key, values in answers.items():
        print(f"set(SAGE_{key}", *(f"[=[{x}]=]" for x in dict.fromkeys(values)), ")", file=file)
]==] WORKING_DIRECTORY ${CMAKE_BINARY_DIR} RESULT_VARIABLE sage_is_missing)

if(sage_is_missing)
  # It works on every Sage, where `sage -pip` is missing from those built by conda or meson.
  set(pip [["$(sage -c 'import sys; print(sys.executable)')" -m pip]])
  rpm_lacks(Sage sagemath sage "--cask sage")
  rpm_stop_if_missing("  pip:       SAGE_RPM_PASSAGEMATH=1 pip install .
${SAGE_PYTHON} cannot import Sage. Run pip with the Python of your Sage:
  ${pip} install .
If that is the Python of your Sage, the installer hides it from the build. Then:
  ${pip} install setuptools wheel
  ${pip} install --no-build-isolation .")
endif()
include(${CMAKE_BINARY_DIR}/sage.cmake)
