from collections.abc import Sequence

from fzn_linenc.kernel.propagators.base import Agenda, Propagator

class Timetable(Propagator):
    def __init__(
        self, agenda: Agenda, tasks: Sequence[tuple[int, int, int]], capacity: int, is_redundant: bool = False
    ) -> None: ...
