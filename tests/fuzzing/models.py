"""A model as a list of steps, which can be written as FlatZinc and solved by brute force.

An argument is a variable's name, a constant, a list, or a set. A name's first letter gives its type.
A set of values is a range or a frozenset, and a domain of None has no bounds.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, groupby, repeat
from random import Random
from typing import Any, NamedTuple

from tests.fuzzing.meanings import DEFINITIONS, RELATIONS

TYPES = {"b": "bool", "i": "int", "f": "float"}
_SENSES = {1: "minimize", -1: "maximize"}


@dataclass(frozen=True)
class Interval:
    lo: Fraction
    hi: Fraction

    def __contains__(self, value):
        return self.lo <= value <= self.hi


class Free(NamedTuple):
    """A variable that takes any of `values`. A disjunction keeps it there, if its domain is wider."""

    name: str
    values: Any
    domain: Any
    planted: int
    note: str = ""


class Defined(NamedTuple):
    name: str
    function: str
    args: list
    domain: Any
    note: str = ""


class Required(NamedTuple):
    predicate: str
    args: list
    note: str = ""


class Call(NamedTuple):
    """An annotation."""

    name: str
    args: Any = None


class Goal(NamedTuple):
    sense: int  # 1 to minimise, -1 to maximise
    operand: str | int


class Model(NamedTuple):
    steps: list[Free | Defined | Required]
    shown: list[str]
    objective: Goal | None
    hierarchy: list[Goal]  # the goals that follow it
    assumed: list[str]
    search: list[Call]
    shuffle: int  # seeds the order of the lines, or is 0 to keep the steps' order

    @property
    def variables(self):
        return [step for step in self.steps if not isinstance(step, Required)]

    @property
    def goals(self):
        return [self.objective] * bool(self.objective) + self.hierarchy

    def text(self):
        declarations = [self._declaration(variable) for variable in self.variables]
        constraints = [_constraint("fzn_assume", [self.assumed])] if self.assumed else []
        for step in self.steps:
            if isinstance(step, Required):
                constraints.append(_constraint(*step))
            elif isinstance(step, Defined):
                function = DEFINITIONS[step.function]
                args = function.arrange(step.name, *step.args)
                constraints.append(_constraint(function.predicate or step.function, args, step.note))
            elif step.domain != step.values:
                tests = dict(_tests_of_runs(step))
                declarations += [f"var bool: {flag};" for flag in tests]
                constraints += [*tests.values(), _constraint("bool_clause", [list(tests), []])]
        if self.shuffle:
            random = Random(self.shuffle)
            random.shuffle(declarations)
            random.shuffle(constraints)
        goal = (
            f"{_SENSES[self.objective.sense]} {written(self.objective.operand)}"
            if self.objective
            else "satisfy"
        )
        hierarchy = [Call("goal_hierarchy", [[_goal(*goal) for goal in self.hierarchy]])] * bool(
            self.hierarchy
        )
        notes = "".join([f":: {written(call)} " for call in self.search + hierarchy])
        return "\n".join([*declarations, *constraints, f"solve {notes}{goal};\n"])

    def _declaration(self, variable):
        name = variable.name
        kind = TYPES[name[0]] if name[0] == "b" or variable.domain is None else written(variable.domain)
        note = variable.note if isinstance(variable, Free) else ""
        return f"var {kind}: {name}{' :: output_var' * (name in self.shown)}{note and f' :: {note}'};"

    def solutions(self, chosen=None):
        """Whatever is assumed: all of them, or only that with the `chosen` values of the free variables."""
        table = Table()
        for step in self.steps:
            if chosen is not None and isinstance(step, Free):
                value = chosen[step.name]
                step = step._replace(values=[value] if step.values is None or value in step.values else [])
            table.apply(step)
        return table


class Table:
    """The assignments that satisfy the steps so far, with a column for each variable."""

    def __init__(self):
        self.columns = {}
        self.size = 1

    def column(self, arg):
        if type(arg) is str:
            return self.columns[arg]
        if type(arg) is list and str in map(type, arg):
            return zip(*map(self.column, arg))
        return repeat(arg, self.size)

    def results(self, function, args):
        return list(map(DEFINITIONS[function].compute, *map(self.column, args)))

    def apply(self, step, results=None):
        if isinstance(step, Free):
            values = sorted(step.values)
            self.columns = {name: column * len(values) for name, column in self.columns.items()}
            self.columns[step.name] = [value for value in values for _ in range(self.size)]
            self.size *= len(values)
        elif isinstance(step, Defined):
            results = self.columns[step.name] = results or self.results(step.function, step.args)
            domain = step.domain
            self._keep([value is not None and (domain is None or value in domain) for value in results])
        else:
            self._keep(list(map(RELATIONS[step.predicate], *map(self.column, step.args))))

    def _keep(self, verdicts):
        if not all(verdicts):
            self.columns = {name: list(compress(column, verdicts)) for name, column in self.columns.items()}
            self.size = sum(verdicts)


def written(arg):
    kind = type(arg)
    if kind is str or kind is int:
        return str(arg)
    if kind is list:
        return f"[{','.join(map(written, arg))}]"
    if kind is bool:
        return "true" if arg else "false"
    if kind is range:
        return f"{arg.start}..{arg.stop - 1}"
    if kind is Fraction:
        text = f"{float(arg):.16g}"  # as MiniZinc rounds it
        return text if "." in text or "e" in text else f"{text}.0"
    if kind is Interval:
        return f"{written(arg.lo)}..{written(arg.hi)}"
    if kind is Call:
        return arg.name if arg.args is None else f"{arg.name}({','.join(map(written, arg.args))})"
    is_range = arg and len(arg) == max(arg) - min(arg) + 1
    return f"{min(arg)}..{max(arg)}" if is_range else f"{{{','.join(map(str, sorted(arg)))}}}"


def _goal(sense, operand):
    kind = TYPES[operand[0]] if type(operand) is str else type(operand).__name__.replace("Fraction", "float")
    return Call("sat_goal" if kind == "bool" else f"{kind}_{_SENSES[sense][:3]}_goal", [operand])


def _constraint(predicate, args, note=""):
    return f"constraint {predicate}({','.join(map(written, args))}){note and f' :: {note}'};"


def _tests_of_runs(variable):
    """A flag for each run of the variable's values, and the constraint that ties it."""
    name, domain = variable.name, variable.domain
    for number, (_, pairs) in enumerate(groupby(enumerate(sorted(variable.values)), lambda p: p[1] - p[0])):
        run, flag = [value for _, value in pairs], f"{name}_run{number}"
        if len(run) == 1:
            yield flag, _constraint("int_eq_reif", [name, run[0], flag])
        elif domain is not None and run[0] == domain.start:
            yield flag, _constraint("int_le_reif", [name, run[-1], flag])
        else:
            yield flag, _constraint("set_in_reif", [name, frozenset(run), flag])
