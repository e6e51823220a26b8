"""One setting on one instance: what is asked for, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from typing import NamedTuple


class Instance(NamedTuple):
    family: str
    name: str
    files: list[Path]


class Order(NamedTuple):
    instance: Instance
    solver: str  # the name of the setting
    command: list[str]  # its flags
    limit: float  # seconds

    def blank(self) -> "Run":
        return Run(self.instance.family, self.instance.name, self.solver, self.command, self.limit)


@dataclass
class Run:
    family: str
    instance: str
    solver: str
    command: list[str]
    limit: float
    sense: int = 0  # 1 to minimise, -1 to maximise, 0 to satisfy
    trace: list[tuple[float, float]] = field(default_factory=list)  # each solution's time and cost
    closed: float | None = None  # when the problem was settled
    fault: str = ""  # "wrong" or "error"
    checked: bool = False
    bound: float | None = None  # on the cost
    message: str = ""  # of an error
    used: list[str] = field(default_factory=list)  # the passes and ingredients that `-v` names
    digest: str = ""  # of the instance's files

    def cost_at(self, seconds: float = inf) -> float | None:
        return min(
            (cost for found, cost in self.trace if found <= seconds and not self.is_wrong), default=None
        )

    @property
    def is_wrong(self) -> bool:
        return self.fault == "wrong"

    def summary(self) -> str:
        cost = self.cost_at()
        answer = "none" if cost is None else str(self.sense * cost) if self.sense else "solved"
        return self.fault or (answer if self.closed is None else f"{answer}, closed in {self.closed:.1f} s")


Performer = Callable[[Order], Run]
