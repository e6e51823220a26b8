"""Gives the checked build a solution, against which it verifies the root and each clause that it learns."""

from random import Random

from fzn_linenc.kernel.kernel import TICKS, UNLIMITED, Kernel

_IMPROVEMENTS = 20


def full_solution(kernel, conflicts):
    """The best that a twin of a new kernel finds, with the values of all helper variables. Or else none.

    The better it is, the more bounds on the cost it meets, and so the more clauses it verifies.
    """
    twin = Kernel(kernel.problem, kernel.guide, kernel.settings, Random(0))
    cutoff = UNLIMITED
    for _ in range(_IMPROVEMENTS):
        twin.solver.assume(twin.costs_at_most(cutoff))
        if not twin.engine.search(twin.activity, conflicts - twin.solver.conflicts, 200 * TICKS * conflicts):
            break
        cutoff = twin.engine.best_cost - 1
    return twin.engine.best_values(len(twin.domains)) if twin.engine.has_solution else []
