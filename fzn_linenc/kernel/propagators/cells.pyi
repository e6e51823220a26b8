from collections.abc import Mapping

from fzn_linenc.kernel.domains import Domains
from fzn_linenc.kernel.propagators.base import Propagator

class Cells(Propagator):
    def __init__(
        self,
        domains: Domains,
        result: int,
        strides: Mapping[int, int],
        constant: int,
        table: Mapping[int, int],
    ) -> None: ...
