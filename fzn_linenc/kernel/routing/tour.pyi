from collections.abc import Iterable, Mapping, Sequence

_Range = tuple[int, int]

class Network:
    def __init__(
        self,
        costs: Sequence[Mapping[int, float]],
        depots: Sequence[int],
        flows: Iterable[tuple[Sequence[_Range], Sequence[Mapping[int, _Range]]]],
    ) -> None: ...

class Tour:
    def __init__(self, network: Network) -> None: ...
    def follow(self, nodes: Sequence[int]) -> bool: ...
    def successors(self) -> list[int]: ...
