"""Adds the continuous variables and their rows to the program of the integers."""

from collections.abc import Mapping, Sequence

from fzn_linenc.flatzinc.continuous import Continuous, Terms
from fzn_linenc.relaxation.proofs import certificate
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.relaxation.rows.columns import Columns
from fzn_linenc.relaxation.rows.program import ONE, Expression, combined, minus


def add_continuous(
    columns: Columns,
    part: Continuous,
    cost: Row,
    spans: Mapping[int, tuple[int, int]],
    numbers: Sequence[int],
) -> None:
    """`numbers` gives the problem's variable for each integer of the model. A strict row is relaxed."""
    program = columns.program
    first = len(program.lo)
    own = {x: program.column(*span) for x, span in spans.items()}
    program.continuous = frozenset(range(first, len(program.lo)))

    def expression(terms: Terms, bound: int) -> Expression:
        return combined(
            [(a, own[x] if x in own else columns.of(numbers[x])) for x, a in terms.items()], -bound
        )

    for terms, relation, bound, guard in part.rows:
        excess = expression(terms, bound)
        if relation == "eq" and not guard:
            program.zero(excess)
            continue
        is_off = (
            minus(ONE, columns.literal(numbers[guard] if guard > 0 else -numbers[-guard])) if guard else {}
        )
        for side in [excess, combined([(-1, excess)])] if relation == "eq" else [excess]:
            if (big_m := certificate.excess(Row(side, 0), program.box)) > 0:
                row = Row(combined([(1, side), (-big_m, is_off)]), 0)
                program.rows.append(certificate.without_fixed(row, program.box))
    program.minimise(expression(cost.terms, cost.bound))
