from collections.abc import Sequence

from fzn_linenc.kernel.propagators.base import Agenda, Propagator

class Maximum(Propagator):
    def __init__(
        self, agenda: Agenda, result: int, views: Sequence[int], selectors: Sequence[int] | None = None
    ) -> None: ...
