from collections.abc import Iterable, Mapping, Sequence

from fzn_linenc.kernel.branching.base import Brancher
from fzn_linenc.kernel.domains import Domains

class Annotation(Brancher):
    def __init__(
        self,
        domains: Domains,
        seed: int,
        phases: Iterable[tuple[Sequence[int], str, str]],
        degrees: Mapping[int, int],
        lookahead: int,
    ) -> None: ...
