"""Between branch and cut and a host whose solutions have continuous variables."""

from typing import Protocol

import numpy as np

from fzn_linenc.relaxation.highs import Floats
from fzn_linenc.relaxation.proofs.certificate import Box, Row
from fzn_linenc.relaxation.rows.columns import Columns
from fzn_linenc.relaxation.search.host import Host
from fzn_linenc.relaxation.search.link import Link


class MixedHost(Host, Protocol):
    """It is offered only the integers, and finds the best continuous values for them itself."""

    def excludes(self, values: list[int]) -> bool:
        """Whether it is proved that no continuous values make these integers a wanted solution."""


class MixedLink(Link):
    host: MixedHost

    def __init__(self, host: MixedHost, columns: Columns) -> None:
        super().__init__(host, columns)

    def _least_cost(self) -> int:
        return self._program.cost_span()[0]

    def offer(self, point: Floats) -> bool:
        is_taken = not self.is_closed and self.host.offer(self._integers(point))
        self.taken += is_taken
        return is_taken

    def settles(self, point: Floats) -> bool:
        self.offer(point)
        return self.host.excludes(self._integers(point))

    def narrow(self, box: Box) -> None:
        """Nobody else works on this problem."""

    def require(self, proof: Row, box: Box) -> None:
        """Nor is there a formula."""

    def _integers(self, point: Floats) -> list[int]:
        return self._values(np.rint(point).astype(np.int64).tolist())
