from collections.abc import Sequence

from fzn_linenc.kernel.domains import Domains

class Blocking:
    def __init__(self, domains: Domains, outputs: Sequence[int]) -> None: ...
    def block(self) -> None: ...
