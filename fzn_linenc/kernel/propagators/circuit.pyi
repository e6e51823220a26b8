from collections.abc import Sequence

from fzn_linenc.kernel.propagators.base import Agenda, Propagator

class Circuit(Propagator):
    def __init__(
        self, agenda: Agenda, successors: Sequence[int], first: int, arcs: Sequence[Sequence[int]]
    ) -> None: ...
