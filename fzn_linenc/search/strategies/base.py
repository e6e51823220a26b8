"""What a strategy is, and all that it may see."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from random import Random
from typing import TYPE_CHECKING, Protocol

from fzn_linenc.domain import Domain
from fzn_linenc.problem.guide import Guide
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Objective, Problem

if TYPE_CHECKING:
    from fzn_linenc.constraints.context import Encoding
    from fzn_linenc.kernel.kernel import Kernel


class Workspace(Protocol):
    """Solutions that cost from `lower` to `upper` are wanted. A satisfaction problem's all cost 0.

    Whatever a strategy claims must hold in every wanted solution.
    """

    problem: Problem  # with the domains that are left
    presolved: Problem  # with the domains that it began with, which suit a search around `best`
    objective: Objective
    guide: Guide
    random: Random
    work: int
    implied: list[Linear]  # all that was given to `require`

    @property
    def formula_size(self) -> int:
        """About how many clauses the whole formula has."""

    @property
    def kernel(self) -> "Kernel | None":
        """The presolved problem in the kernel, unless that has declined it."""

    @property
    def cutoff(self) -> int:
        """The highest cost of a better solution. `upper` is the same once there is a solution."""

    @property
    def lower(self) -> int: ...

    @property
    def upper(self) -> int: ...

    @property
    def closed(self) -> bool: ...

    @property
    def best(self) -> list[int]:
        """The best solution's values, or none. They may lie outside the domains that are left."""

    @property
    def incumbent(self) -> list[int]:
        """Those, or else values whose only fault is a cost that the objective's domain forbids."""

    def offer(self, values: list[int]) -> bool:
        """Whether the checker passed them, as a better solution. Defined variables are worked out first."""

    def take(self, values: list[int]) -> bool:
        """As `offer`, for values that are known to meet the problem's constraints."""

    def raise_lower(self, cost: int) -> None:
        """No wanted solution costs less. Above `upper`, this closes the search."""

    def narrow(self, domains: Mapping[int, Domain]) -> None: ...

    def require(self, implied: Linear) -> None:
        """Give the formula a constraint that may help it."""

    def prefer(self, values: Mapping[int, int]) -> None:
        """Have the engine try these values first."""

    def spend(self, work: int) -> None: ...

    def log(self, text: str) -> None: ...

    def note_use(self) -> None:
        """Tell `-v` that this strategy takes part."""


class Oracle(Protocol):
    """The problem as a formula. Its solutions and refutations reach the workspace by themselves."""

    encoding: "Encoding"

    def conflicts_worth(self, work: int) -> int: ...

    def solve(self, assumptions: Sequence[int], conflicts: int, cost: int | None = None) -> bool | None:
        """None if the budget ran out. With a `cost`, ask for that or less."""

    def core(self) -> list[int]:
        """After False: assumptions that cannot hold together."""

    def add_clause(self, *literals: int) -> None:
        """One that need hold only in the wanted solutions. Definitions go straight to the formula."""

    def expect_solution(self, expected: bool) -> None:
        """For the rest of the turn, search in a way that suits satisfiable formulas, or in the usual way."""

    def try_first(self) -> None:
        """Make the next try at a first solution."""


class Strategy(ABC):
    """One that needs no formula. It must spend some work in each step, or retire."""

    retired = False
    share: float | None = None  # in place of the table's, once the strategy knows its worth
    depth = 0.0  # the decision level of its recent conflicts, if it searches a tree and counts them
    notes_own_use = False  # it may look at the problem and then do nothing

    def __init__(self, space: Workspace) -> None:
        self.space = space

    @abstractmethod
    def step(self, work: int) -> None:
        """Search for about this much work at most."""


class FormulaStrategy(Strategy):
    """Given enough turns, each closes the bounds on its own. A new formula gets a new instance."""

    def __init__(self, space: Workspace, oracle: Oracle) -> None:
        super().__init__(space)
        self.oracle = oracle
