from collections.abc import Sequence

from fzn_linenc.kernel.propagators.base import Agenda, Propagator

class HallIntervals(Propagator):
    def __init__(self, agenda: Agenda, views: Sequence[int], is_redundant: bool) -> None: ...
