"""The MiniZinc that the tests run."""

import json
import re
from pathlib import Path

from tests.support import MINIZINC, call

VERSION = tuple(map(int, re.search(r"version (\d+)\.(\d+)", call(MINIZINC, "--version").stdout).groups()))
STANDARD_LIBRARY = Path(json.loads(call(MINIZINC, "--config-dirs").stdout)["mznStdlibDir"], "std")
