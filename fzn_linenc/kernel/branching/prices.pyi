from collections.abc import Iterable, Mapping, Sequence

class Prices:
    def __init__(
        self,
        variables: int,
        costs: Mapping[int, Mapping[int, float]],
        circuits: Iterable[tuple[Sequence[int], int]],
    ) -> None: ...
