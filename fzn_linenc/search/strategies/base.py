"""The interface of an optimisation strategy."""

from abc import ABC, abstractmethod

from fzn_linenc.search.bounds import Bounds


class Strategy(ABC):
    """Given enough turns, each strategy closes the bounds on its own."""

    name: str
    needs_cores = True

    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.session = bounds.session

    @abstractmethod
    def step(self, work: int) -> None:
        """Do one call's worth of search, or a few, of at most about this much work."""
