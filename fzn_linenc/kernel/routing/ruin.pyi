from collections.abc import Iterable

from fzn_linenc.kernel.routing.tour import Tour

class RuinAndRecreate:
    best: Tour
    ticks: int
    def __init__(self, start: Tour, sizes: Iterable[float], seed: int) -> None: ...
    def adopt(self, tour: Tour) -> None: ...
    def search(self, ticks: int) -> bool: ...
