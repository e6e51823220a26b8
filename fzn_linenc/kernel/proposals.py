"""Searches that see only part of a problem propose, and the kernel completes or rejects what they propose."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from fzn_linenc.kernel.kernel import UNLIMITED, Kernel
from fzn_linenc.thresholds import LIMITS


class Unrecognised(Exception):
    """The problem does not have the structure that a search needs."""


class Exhausted(Exception):
    """A search has nothing more to propose."""


class Proposal(NamedTuple):
    values: Mapping[int, int]  # in the order in which to keep them, if some must give way
    literals: Sequence[int] = ()


class Proposer(Protocol):
    summary: str  # of what it has recognised
    is_ready: bool  # or else it must first adopt a solution

    def adopt(self) -> None:
        """Go on from the kernel's incumbent, if that is better."""

    def propose(self, work: int) -> Proposal | None:
        """None unless this much work finds something better. Raises `Exhausted`."""


def complete(kernel: Kernel, proposal: Proposal) -> None:
    """Make a solution from the proposal. If it breaks some constraint, try to stay near it."""
    solver, conflicts = kernel.solver, LIMITS.restart_conflicts
    solver.reset()
    kernel.free.follows_incumbent, kernel.free.lets_times_follow = False, True
    solver.open_scope()
    for literal in proposal.literals:
        solver.require(literal)
    solver.open_scope()
    for variable, value in proposal.values.items():
        kernel.fix(variable, value)
    answer = kernel.run(kernel.activity, conflicts, UNLIMITED)
    solver.close_scope()
    if answer is False:
        answer = kernel.run(kernel.toward(proposal.values), conflicts, UNLIMITED)
    solver.close_scope()
    if answer is False and proposal.literals:
        kernel.run(kernel.toward(proposal.values), conflicts, UNLIMITED)
        solver.restart()
    if kernel.engine.has_solution:
        kernel.engine.return_to_best()
