from collections.abc import Iterable, Mapping

from fzn_linenc.kernel.branching.free import FreeSearch
from fzn_linenc.kernel.neighbourhoods.base import Neighbourhood

class Graph:
    def __init__(self, variables: int, scopes: Iterable[Iterable[int]], results: Iterable[int]) -> None: ...

class Walk(Neighbourhood):
    def __init__(self, free: FreeSearch, seed: int, graph: Graph) -> None: ...

class CostWalk(Walk):
    def __init__(self, free: FreeSearch, seed: int, graph: Graph, terms: Mapping[int, int]) -> None: ...
