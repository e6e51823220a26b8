"""Makes this process import the checked build of the kernel, or the one that LINENC_TEST_BUILD names.

Commands that the tests start use the release build, as users do.
"""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import spec_from_file_location
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "build" / os.environ.get("LINENC_TEST_BUILD", "checked")


class _Finder:
    @staticmethod
    def find_spec(name, *_):
        path = FOLDER / (name.replace(".", "/") + EXTENSION_SUFFIXES[0])
        return (
            spec_from_file_location(name, path) if name.startswith("fzn_linenc.") and path.exists() else None
        )


def use():
    assert FOLDER.exists(), f"run `python scripts/build_kernel.py {FOLDER.name}` first"
    sys.meta_path.insert(0, _Finder)
