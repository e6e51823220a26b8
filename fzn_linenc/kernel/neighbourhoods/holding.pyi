from collections.abc import Iterable, Mapping, Sequence

from fzn_linenc.kernel.branching.base import Variables
from fzn_linenc.kernel.branching.free import FreeSearch

class Holder:
    def __init__(self, free: FreeSearch) -> None: ...
    def hold(self, pool: Variables, freed: Variables) -> None: ...

class OrderHolder(Holder):
    def __init__(
        self,
        free: FreeSearch,
        orders: Iterable[tuple[int, int, int]],
        resources: Iterable[tuple[Sequence[tuple[int, int, int]], int]],
        companions: Mapping[int, Sequence[int]],
    ) -> None: ...
