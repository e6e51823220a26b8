"""Checks of the caller's arguments. Each failure names the argument and what it should have been."""

from collections.abc import Iterable
from operator import index
from typing import Any

from fzn_linenc.errors import LinencError


def whole(number: Any, role: str) -> int:
    """NumPy's integers become Python's, which do not overflow."""
    try:
        return index(number)
    except TypeError:
        raise LinencError(f"{role} must be an integer, not {number!r}") from None


def literal(number: Any) -> int:
    if isinstance(number, bool) or not (checked := whole(number, "a literal")):
        raise LinencError(
            f"{number} is not a literal; take one from the pool, or from a method such as `equals`"
        )
    return checked


def one_of(name: Any, known: Iterable[str], role: str) -> None:
    if not isinstance(name, str) or name not in known:
        raise LinencError(f"{role} must be one of {', '.join(known)}, not {name!r}")


def items(collection: Any, role: str) -> list[Any]:
    try:
        iterator = iter(collection)
    except TypeError:
        raise LinencError(f"{role} must be a list or another iterable, not {collection!r}") from None
    return list(iterator)


def true_literals(model: Any) -> set[int]:
    if model is None:
        raise LinencError("the model is None; the solver has one only after `solve` has returned True")
    return {whole(number, "each item of a model") for number in items(model, "a model")}
