"""Runs Sage's doctests with accelerate(always=True). It fails if one of them passes only without.

The arguments are files or directories within Sage's library, such as matrix/matrix2.pyx or coding.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import sage.env

LIBRARY = Path(sage.env.__file__).parent
Failures = dict[tuple[str, str], str]  # by file, and line or way of ending: what was printed
# Sage tests Ctrl-C on calls that it expects to be slow, and fails those that end before the alarm.
TOO_QUICK = "RuntimeError: Function terminates early after"


def run(environment: str, paths: list[str]) -> tuple[int, Failures]:
    """Return how many examples ran, and those that failed."""
    command = [sys.executable, "-m", "sage.doctest", f"--environment={environment}", "--force-lib"]
    command += ["--random-seed=0", "--warn-long=1000", "--timeout=600"]
    command += [f"--nthreads={os.environ.get('JOBS', 1)}", *paths]
    with tempfile.TemporaryDirectory() as dot_sage:
        path = filter(None, [str(Path(__file__).parent), os.environ.get("PYTHONPATH")])
        variables = {**os.environ, "DOT_SAGE": dot_sage, "PYTHONPATH": os.pathsep.join(path)}
        # Some examples interrupt IML. A thread of OpenBLAS then spins, and the next fork hangs.
        variables["OPENBLAS_NUM_THREADS"] = "1"
        output = subprocess.run(command, env=variables, stdout=subprocess.PIPE, text=True).stdout
    if "Total time for all tests" not in output:
        sys.exit(f"Sage's doctester did not finish:\n{output}")
    examples = re.finditer(r'^File "(.+?)", line (\d+), in .*?(?=^\*{60})', output, re.M | re.S)
    failures = {(match[1], match[2]): match[0] for match in examples}
    for match in re.finditer(r"^\S+ -.* (\S+)  # (?!\d+ doctests? failed)(.*)", output, re.M):
        failures[match[1], match[2]] = match[0]
    return sum(map(int, re.findall(r"^    \[(\d+) tests?, ", output, re.M))), failures


def main(parts: list[str]) -> int:
    ran, failures = run("accelerated_globals", [str(LIBRARY / part) for part in parts])
    wrong = {place: text for place, text in failures.items() if TOO_QUICK not in text}
    files = sorted({file for file, _ in wrong})
    anyway = run("sage_globals", files)[1] if files else {}
    ours = [text for place, text in wrong.items() if place not in anyway]
    print(*ours, sep="\n")
    print(f"sage: {ran - len(failures)} passed, {len(ours)} failed")
    print(f"{len(wrong) - len(ours)} more fail without sage_rpm too")
    print(f"{len(failures) - len(wrong)} more ended before Sage could interrupt them")
    return int(bool(ours) or ran == 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
