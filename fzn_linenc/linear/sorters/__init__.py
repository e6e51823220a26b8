"""The ways to add unary numbers, by their `--sorter` names."""

from fzn_linenc.linear.sorters.base import DOWN, EXACT, UP, Run, Sorter
from fzn_linenc.linear.sorters.merging import Cardinality, Mixed, OddEven, Totalizer
from fzn_linenc.linear.sorters.pairwise import Pairwise

SORTERS: dict[str, Sorter] = {
    "mixed": Mixed(),
    "totalizer": Totalizer(),
    "odd-even": OddEven(),
    "pairwise": Pairwise(),
    "cardinality": Cardinality(),
}

__all__ = ["DOWN", "EXACT", "SORTERS", "UP", "Run", "Sorter"]
