"""Weighted CNF, in the MaxSAT Evaluation's form since 2022 and in the older one with a `p wcnf` header."""

from math import inf

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Model, OutputShape, Variable
from fzn_linenc.formats.booleans import BooleanModel, Sum, add_term, check_count
from fzn_linenc.formats.numbers import integer, integers

_Clause = tuple[int, int | None, list[int]]  # its line, its weight unless it is hard, and its literals


def parse(text: str) -> Model:
    """The output is one array, `x`. The cost is the weight of the soft clauses that are broken."""
    clauses, count = _clauses(text)
    model, cost = BooleanModel(), Sum()
    flags: list[Variable] = [model.new_flag(f"x{number}") for number in range(1, count + 1)]
    for line, weight, literals in clauses:
        positive = [flags[literal - 1] for literal in literals if literal > 0]
        negative = [flags[-literal - 1] for literal in literals if literal < 0]
        if weight is None:
            model.post(line, "bool_clause", positive, negative)
        elif len(literals) == 1:
            add_term(cost, weight, (positive or negative)[0], is_negated=bool(positive))
        else:
            add_term(cost, weight, model.truth_of_clause(positive, negative, line), is_negated=True)
    model.optimise(True, cost, 0)
    model.output_shapes, model.output_operands = [OutputShape("x", True, ((1, count),))], [*flags]
    return model


def _clauses(text: str) -> tuple[list[_Clause], int]:
    """With the number of variables."""
    clauses: list[_Clause] = []
    count, promised, top = 0, 0, inf
    for line, words in enumerate(map(str.split, text.split("\n")), 1):
        if not words or words[0].startswith("c"):
            continue
        if words[0] == "p":
            if clauses or words[1:2] != ["wcnf"] or len(words) not in (4, 5):
                raise InputError("a header must be `p wcnf VARIABLES CLAUSES TOP`, before the clauses", line)
            count, promised, *tops = [max(integer(word, line), 0) for word in words[2:]]
            top = tops[0] if tops else inf
        else:
            weight = None if words[0] == "h" else integer(words[0], line)
            *literals, end = integers(words[1:], line) or [1]
            if end or 0 in literals:
                raise InputError(
                    "each line must hold one clause, ended by 0; the file may be cut short", line
                )
            if weight and weight < 0:
                raise InputError("a weight cannot be negative", line)
            clauses.append((line, None if weight is None or weight >= top else weight, literals))
            count = max([count, *map(abs, literals)])
        check_count(count, line)
    if len(clauses) < promised:
        raise InputError(
            f"there are {len(clauses)} of the header's {promised} clauses; the file may be cut short"
        )
    return clauses, count
