"""The engines of python-sat. It is imported at first use, as the kernel solves many models without it."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from fzn_linenc.errors import LinencError
from fzn_linenc.sat.engine import Engine, Propagator
from fzn_linenc.sat.formula import Clause

DEFAULT = "cadical300"
ONE_SHOT_DEFAULT = "kissat404"

_CONFIGURABLE = ("cadical195", "cadical300")
# These lack assumptions or conflict budgets.
ONE_SHOT = ("kissat404", "lingeling", "cadical103", "cryptosat")

# Lucky phases are tried on every call and never pay on encoded models. Keeping the trail between
# calls is unsafe beside a propagator. Simplifying can take seconds, so early solutions come before it.
# `factor` would number variables of its own, and the rest remove clauses that later ones may need.
_CADICAL_OPTIONS = {
    **dict.fromkeys(["lucky", "ilb", "ilbassumptions", "phase", "preprocesslight"], 0),
    **dict.fromkeys(["factor", "factorcheck", "block", "cover", "condition"], 0),
    "elimint": 10_000,
}

# CaDiCaL aborts when asked to observe a variable that one of these has removed.
_KEEP_VARIABLES = dict.fromkeys(["elim", "fastelim", "decompose", "sweep", "congruence", "chrono"], 0)


def canonical_name(name: str) -> str:
    from pysat.solvers import SolverNames

    engines = {key: aliases for key, aliases in vars(SolverNames).items() if not key.startswith("_")}
    for key, aliases in engines.items():
        if name.lower() == key or name.lower() in aliases:
            return str(key)
    raise LinencError(f"unknown SAT solver {name!r}; python-sat has {', '.join(engines)}")


def create(name: str, seed: int) -> Engine:
    name = canonical_name(name)
    return OneShotEngine(name) if name in ONE_SHOT else IncrementalEngine(name, seed)


def solve_once(
    name: str, clauses: list[Clause], conflicts: int | None = None
) -> tuple[bool | None, list[int]]:
    """The answer, and any model."""
    with _open(name) as solver:
        deque(map(_clause_adder(name, solver), clauses), maxlen=0)
        if conflicts:
            solver.conf_budget(min(conflicts, 1 << 30))
        answer = solver.solve_limited() if conflicts else solver.solve()
        return answer, (solver.get_model() or []) if answer else []


def refute(clauses: list[Clause]) -> list[str] | None:
    """The lines of a DRAT proof, or None if the clauses can be satisfied."""
    from pysat.solvers import Solver

    # Glucose flushes its proof as it goes; python-sat's CaDiCaL leaves the end of it in a buffer.
    with Solver(name="glucose42", bootstrap_with=clauses, with_proof=True) as solver:
        if solver.solve():
            return None
        lines: list[str] = solver.get_proof()
    return lines if lines[-1:] == ["0"] else [*lines, "0"]


def _open(name: str) -> Any:
    from pysat.solvers import Solver, SolverNames

    try:
        return Solver(name=getattr(SolverNames, name)[0])
    except AssertionError as error:  # how python-sat reports a missing optional package
        raise LinencError(f"the SAT solver {name} is not available: {error}") from None


def _clause_adder(name: str, solver: Any) -> Callable[[Clause], object]:
    """Going round python-sat's wrapper saves a quarter of the loading time."""
    import pysolvers

    if name in (*_CONFIGURABLE, ONE_SHOT_DEFAULT):
        with suppress(AttributeError):
            return partial(
                getattr(pysolvers, f"{name}_add_cl"), getattr(solver.solver, name.rstrip("0123456789"))
            )
    adder: Callable[[Clause], object] = solver.solver.add_clause
    return adder


class IncrementalEngine(Engine):
    incremental = True

    def __init__(self, name: str, seed: int) -> None:
        self.name = name
        self.takes_propagator = name in _CONFIGURABLE
        self._solver = _open(name)
        self._connected = False
        self._add_clause = _clause_adder(name, self._solver)
        if name in _CONFIGURABLE:
            self._solver.configure({**_CADICAL_OPTIONS, "seed": seed})

    def add_clauses(self, clauses: list[Clause]) -> None:
        deque(map(self._add_clause, clauses), maxlen=0)

    def solve(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        assumptions = list(assumptions)  # python-sat reads cores only from a list
        if conflicts is None:
            return bool(self._solver.solve(assumptions))
        self._solver.conf_budget(max(1, min(conflicts, 1 << 30)))
        answer: bool | None = self._solver.solve_limited(assumptions)
        return answer

    def true_literals(self) -> list[int]:
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def counters(self) -> dict[str, int]:
        return self._solver.accum_stats() or {}

    def prefer(self, literals: Sequence[int]) -> None:
        with suppress(NotImplementedError):
            self._solver.set_phases(literals)

    def expect_solution(self, expected: bool) -> None:
        if self.name in _CONFIGURABLE:
            self._solver.configure({"stabilizeonly": int(expected), "target": 1 + expected})

    def never_restart(self) -> None:
        self._solver.configure({"restart": 0})

    def close(self) -> None:
        if self._connected:
            self._solver.disconnect_propagator()
        self._solver.delete()

    def connect(self, propagator: Propagator) -> None:
        """Variables may be observed at any time from now on, so none is simplified away."""
        assert not self._connected
        self._connected = True
        self._solver.configure(_KEEP_VARIABLES)
        self._solver.connect_propagator(propagator)

    def observe(self, literals: Iterable[int]) -> None:
        for literal in literals:
            self._solver.observe(abs(literal))


class OneShotEngine(Engine):
    """Starts afresh for each call, with the assumptions as unit clauses."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._clauses: list[Clause] = []
        self._assumptions: list[int] = []
        self._model: list[int] | None = None

    def add_clauses(self, clauses: list[Clause]) -> None:
        self._clauses += clauses

    def solve(self, assumptions: Sequence[int], conflicts: int | None) -> bool:
        self._assumptions = list(assumptions)
        self._model = self.run([*self._clauses, *[(literal,) for literal in assumptions]])
        return self._model is not None

    def run(self, clauses: list[Clause]) -> list[int] | None:
        answer, model = solve_once(self.name, clauses)
        return model if answer else None

    def true_literals(self) -> list[int]:
        return self._model or []

    def core(self) -> list[int]:
        return self._assumptions
