"""The settings that cut across encoders."""

from typing import NamedTuple

from fzn_linenc.linear.sorters import SORTERS, Sorter
from fzn_linenc.options import Options


class Settings(NamedTuple):
    sorter: Sorter = SORTERS["mixed"]
    grouping: bool | None = None  # None leaves it to the encoder
    base: int = 0  # 0 tries each from 2 to 10
    moving_bound: bool = False  # many bounds will be asked for, as for an objective

    @classmethod
    def of(cls, options: Options) -> "Settings":
        grouping = None if options.grouping == "auto" else options.grouping == "on"
        return cls(SORTERS[options.sorter], grouping, options.base)
