"""Integers as literals. Each has one primary form, and channels to the others on demand."""

from fzn_linenc.integers.affine import AffineView, affine
from fzn_linenc.integers.base import Integer
from fzn_linenc.integers.direct import DirectInteger
from fzn_linenc.integers.log import LogInteger
from fzn_linenc.integers.order import OrderInteger

REPRESENTATIONS: dict[str, type[Integer]] = {
    "order": OrderInteger,
    "direct": DirectInteger,
    "log": LogInteger,
}

__all__ = [
    "REPRESENTATIONS",
    "AffineView",
    "DirectInteger",
    "Integer",
    "LogInteger",
    "OrderInteger",
    "affine",
]
