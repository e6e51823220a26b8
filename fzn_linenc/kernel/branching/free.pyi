from collections.abc import Iterable, Mapping

from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.domains import Domains

class FreeSearch(Brancher):
    follows_incumbent: bool
    lets_times_follow: bool
    def __init__(
        self,
        domains: Domains,
        order: Iterable[int],
        wide: Iterable[int],
        slack: Iterable[int],
        weights: Mapping[int, float],
    ) -> None: ...
    def keep_state(self) -> None: ...
    def restore_state(self) -> None: ...
    def forget_target(self) -> None: ...
