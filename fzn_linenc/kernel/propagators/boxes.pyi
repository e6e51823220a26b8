from collections.abc import Iterable

from fzn_linenc.kernel.propagators.base import Agenda, Propagator

class Boxes(Propagator):
    def __init__(
        self, agenda: Agenda, boxes: Iterable[Iterable[tuple[int, int]]], is_strict: bool
    ) -> None: ...
