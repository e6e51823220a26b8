from collections.abc import Iterable, Mapping, Sequence

from fzn_linenc.kernel.local.graph import Graph

class Sampler:
    def __init__(
        self, graph: Graph, decisions: Iterable[int], cheapest: Mapping[int, Sequence[int]], seed: int
    ) -> None: ...
