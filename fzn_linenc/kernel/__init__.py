"""Native search, in Cython: clause learning over bounds, lazy decomposition and neighbourhoods."""

from functools import cache
from importlib.util import find_spec


@cache
def is_compiled() -> bool:
    """An install without any compiler has only the sources. The build keeps all modules or none."""
    return find_spec(f"{__name__}.engine") is not None
