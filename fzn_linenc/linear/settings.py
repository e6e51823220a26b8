"""The settings that cut across encoders."""

from typing import NamedTuple

from fzn_linenc.linear.sorters import SORTERS, Sorter


class Settings(NamedTuple):
    sorter: Sorter = SORTERS["mixed"]
    grouping: bool | None = None  # None leaves it to the encoder
    base: int = 0  # 0 tries each from 2 to 10
    moving_bound: bool = False  # many bounds will be asked for, as for an objective
