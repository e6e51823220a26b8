from collections.abc import Iterable, Mapping

from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.branching.prices import Prices
from fzn_linenc.kernel.domains import Domains

class Greedy(Brancher):
    def __init__(
        self,
        domains: Domains,
        seed: int,
        prices: Prices,
        starts: Iterable[int],
        modes: Mapping[int, Iterable[int]],
        wide: Iterable[int],
    ) -> None: ...
