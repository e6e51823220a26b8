"""Finds solutions one after another, each different in some output variable."""

from collections.abc import Iterator, Sequence

from fzn_linenc.kernel.blocking import Blocking
from fzn_linenc.kernel.complete import CompleteSearch
from fzn_linenc.kernel.kernel import UNLIMITED, Kernel
from fzn_linenc.thresholds import LIMITS


def solutions(kernel: Kernel, outputs: Sequence[int]) -> Iterator[list[int] | None]:
    """None now and then in between. The outputs must be exact. It ends early if the solver gives up."""
    blocking, search = Blocking(kernel.domains, outputs), CompleteSearch(kernel)
    while not kernel.solver.has_given_up:
        answer = search.search(UNLIMITED, LIMITS.enumeration_turn)
        if answer is False:
            return
        yield kernel.incumbent() if answer else None
        if answer:
            blocking.block()
