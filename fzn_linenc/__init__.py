"""linenc: linear constraints, and whole FlatZinc models, to SAT.

The names in `__all__` are the public interface; docs/api.md describes them. Every submodule is internal.
"""

from importlib import import_module

from fzn_linenc.errors import LinencError
from fzn_linenc.installation import VERSION as __version__

TYPE_CHECKING = False  # type checkers know the name, and `typing` is slow to import
if TYPE_CHECKING:
    from fzn_linenc.api.encoding import ENCODERS, Encoder, Objective
    from fzn_linenc.api.expressions import Constraint, Expression, IntVar
    from fzn_linenc.api.solving import Result, solve

__all__ = [
    "ENCODERS",
    "Constraint",
    "Encoder",
    "Expression",
    "IntVar",
    "LinencError",
    "Objective",
    "Result",
    "__version__",
    "solve",
]


def __getattr__(name: str) -> object:
    """Import on first use, so that the command starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        import_module(f"fzn_linenc.api.{'solving' if name in ('Result', 'solve') else 'encoding'}"), name
    )


def __dir__() -> list[str]:
    return list(__all__)
