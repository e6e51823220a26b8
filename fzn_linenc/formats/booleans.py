"""What the readers of OPB and WCNF share: Boolean variables, and a cost over them."""

from typing import Any

from fzn_linenc.domain import BOOLEAN, Domain
from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Annotation, BoolVariable, Constraint, Model, Operand, Variable

MOST_VARIABLES = 10_000_000  # an answer lists them all, even those that a header only counts

_HELPER = Annotation("var_is_introduced"), Annotation("is_defined_var")

Sum = dict[Operand, int]  # the weight of each Boolean. That of True is the constant


def check_count(count: int, line: int) -> None:
    if count > MOST_VARIABLES:
        raise InputError(f"there are more than {MOST_VARIABLES:,} variables, the limit", line)


def add_term(total: Sum, weight: int, flag: Operand, is_negated: bool) -> None:
    total[flag] = total.get(flag, 0) + (-weight if is_negated else weight)
    if is_negated:
        total[True] = total.get(True, 0) + weight


class BooleanModel(Model):
    def new_flag(self, name: str) -> BoolVariable:
        self.variables.append(flag := BoolVariable(len(self.variables) + 1, name, BOOLEAN, ()))
        return flag

    def post(self, line: int, name: str, *args: Any) -> None:
        self.constraints.append(Constraint(name, list(args), (), line))

    def truth_of_clause(self, positive: list[Variable], negative: list[Variable], line: int) -> Variable:
        truth = self.new_flag(f"X_INTRODUCED_{len(self.variables)}_")
        truth.annotations = _HELPER
        self.post(line, "bool_clause_reif", positive, negative, truth)
        return truth

    def optimise(self, is_minimised: bool, total: Sum, line: int) -> None:
        weights = [weight for flag, weight in total.items() if flag is not True]
        least = total.get(True, 0) + sum([weight for weight in weights if weight < 0])
        values = Domain.span(least, least + sum(map(abs, weights)))
        self.objective = Variable(len(self.variables) + 1, "X_INTRODUCED_objective_", values, _HELPER)
        self.variables.append(self.objective)
        self.post(line, "bool_lin_eq", list(total.values()), list(total), self.objective)
        self.goal = "minimize" if is_minimised else "maximize"
