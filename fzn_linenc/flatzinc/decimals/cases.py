"""Shows that a list of cases is complete, as the branches of an if-then-else are.

This is unit propagation over the model's Boolean constraints and its tests of integers.
It may miss a proof, and then a variable counts as continuous.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from fzn_linenc.domain import INFINITY, UNBOUNDED, Domain
from fzn_linenc.flatzinc.model import Constraint, Variable

_TRUE = 1 << 62  # a literal is this, or a variable's number, or the negative of one

Form = tuple[tuple[int, int], ...]  # a sum: each variable's number, with its weight


class Cases:
    def __init__(self, variables: list[Variable], constraints: Iterable[Constraint]) -> None:
        self._variables = variables
        self._clauses = defaultdict[int, list[set[int]]](list)  # by each of their literals
        self._tests = defaultdict[int, list[tuple[Form, Domain]]](list)  # what each literal says
        for constraint in constraints:
            self._note(constraint.name, constraint.args)

    def is_complete(self, cases: Iterable[int]) -> bool:
        """Whether one of these literals is true in every solution."""
        pending = deque([-case for case in cases])
        true, narrowed = {_TRUE}, dict[Form, Domain]()
        while pending:
            known = pending.popleft()
            if -known in true:
                return True
            if known in true:
                continue
            true.add(known)
            for form, values in self._tests.get(known, ()):
                narrowed[form] = values & (narrowed.get(form) or self._domain(form))
                if not narrowed[form].size:
                    return True
            for clause in self._clauses.get(-known, ()):
                rest = [other for other in clause if -other not in true]
                if not rest:
                    return True
                pending += rest if len(rest) == 1 else ()
        return False

    def _domain(self, form: Form) -> Domain:
        return self._variables[form[0][0] - 1].domain if len(form) == 1 and form[0][1] == 1 else UNBOUNDED

    def _note(self, name: str, args: list[Any]) -> None:
        if gate := as_gate(name, args):
            self._any(*gate)
        match name, args:
            case "set_in_reif", [Variable() as x, values, flag]:
                self._test(((x.number, 1),), values, literal(flag))
            case "int_eq_reif" | "int_ne_reif" | "int_le_reif", [a, b, flag]:
                self._compare([(1, a), (-1, b)], name, 0, literal(flag))
            case "int_lt_reif", [a, b, flag]:
                self._compare([(1, a), (-1, b)], "int_le_reif", -1, literal(flag))
            case "int_lin_eq_reif" | "int_lin_ne_reif" | "int_lin_le_reif", [weights, items, bound, flag]:
                self._compare(list(zip(weights, items)), name, bound, literal(flag))

    def _any(self, literals: list[int], flag: int) -> None:
        for clause in [{-flag, *literals}, *[{flag, -other} for other in literals if flag != _TRUE]]:
            for member in clause:
                self._clauses[member].append(clause)

    def _compare(self, terms: list[tuple[int, Any]], name: str, bound: int, flag: int) -> None:
        bound -= sum([weight * item for weight, item in terms if not isinstance(item, Variable)])
        form = sorted([(item.number, weight) for weight, item in terms if isinstance(item, Variable)])
        sign = -1 if form and form[0][1] < 0 else 1
        values = Domain.span(-INFINITY if "_le_" in name else bound, bound).affine(sign, 0)
        self._test(tuple([(x, sign * w) for x, w in form]), values, -flag if "_ne_" in name else flag)

    def _test(self, form: Form, values: Domain, flag: int) -> None:
        self._tests[flag].append((form, values))
        self._tests[-flag].append((form, values.complement()))


def as_gate(name: str, args: list[Any]) -> tuple[list[int], int] | None:
    """A Boolean constraint as literals, and one that is true exactly when any of them is."""
    match name, args:
        case "bool_clause" | "bool_clause_reif", [positive, negative, *flag]:
            return [*map(literal, positive), *_negated(negative)], literal(*flag or [True])
        case ("array_bool_or", [items, flag]) | ("bool_or", [*items, flag]):
            return list(map(literal, items)), literal(flag)
        case ("array_bool_and", [items, flag]) | ("bool_and", [*items, flag]):
            return _negated(items), -literal(flag)
        case "bool_eq", [a, b]:
            return [literal(a)], literal(b)
        case "bool_not" | "bool_xor" | "bool_ne", [a, b]:
            return [literal(a)], -literal(b)
    return None


def literal(flag: Variable | int) -> int:
    return flag.number if isinstance(flag, Variable) else _TRUE if flag else -_TRUE


def _negated(flags: list[Any]) -> list[int]:
    return [-literal(flag) for flag in flags]
