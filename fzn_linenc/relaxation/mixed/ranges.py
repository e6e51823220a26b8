"""Proved bounds for the variables of a mixed program, which branch and cut needs for every column.

Rounded duals leave a tiny coefficient on each column, and only a finite bound makes that harmless.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence

from fzn_linenc.flatzinc.continuous import Quotient
from fzn_linenc.relaxation.mixed.exact import solve_exactly
from fzn_linenc.relaxation.proofs.certificate import Row
from fzn_linenc.thresholds import LIMITS

Side = tuple[int, int]  # a variable, and 1 for its upper bound or -1 for its lower


class Ranges:
    """Bounds are integers, rounded outwards. The rows hold in every solution that is wanted."""

    def __init__(
        self, rows: Sequence[Row], choices: Sequence[tuple[int, list[Quotient]]], known: Mapping[Side, int]
    ) -> None:
        """`known` gives for some sides the greatest value of the variable times the sign."""
        self.most = dict(known)
        self.work = 0
        self._rows = rows
        halves = [Row({x: -a for x, a in row.terms.items()}, -row.bound) for row in rows if row.is_equation]
        self._rules: list[Row | tuple[int, list[Quotient]]] = [*rows, *halves, *choices]
        self._readers = defaultdict[int, list[int]](list)
        for position, rule in enumerate(self._rules):
            for x in rule.terms if isinstance(rule, Row) else {x for case in rule[1] for x in case.terms}:
                self._readers[x].append(position)
        self._propagate(range(len(self._rules)))

    def missing(self, variables: Iterable[int]) -> list[Side]:
        return [(x, sign) for x in variables for sign in (1, -1) if (x, sign) not in self.most]

    def optimise(self, variables: Sequence[int]) -> None:
        """Look for their missing bounds by linear programs. One serves all that lack a single bound."""
        if single := [(x, sign) for x, sign in self.missing(variables) if (x, -sign) in self.most]:
            self._maximise(dict(single))
        for x, sign in self.missing(variables)[: LIMITS.bounding_programs]:
            if (x, sign) not in self.most and not self._maximise({x: sign}):
                return

    def _maximise(self, terms: dict[int, int]) -> bool:
        bounds = [Row({x: sign}, most) for (x, sign), most in self.most.items()]
        result, work = solve_exactly([*self._rows, *bounds], {x: -a for x, a in terms.items()})
        self.work += work
        if result.status == "unbounded":
            return False
        most = sum(
            [a * result.point.get(x, 0) for x, a in terms.items()]
        )  # with no solution, any bound holds
        self._rules.append(Row(terms, -(-most // 1)))
        self._propagate([len(self._rules) - 1])
        return True

    def _propagate(self, positions: Iterable[int]) -> None:
        pending = deque(positions)
        waiting = set(pending)
        while pending:
            waiting.remove(position := pending.popleft())
            rule = self._rules[position]
            for side, most in self._by_row(rule) if isinstance(rule, Row) else self._by_choice(*rule):
                if self._is_worth_taking(side, most):
                    self.most[side] = most
                    pending += [reader for reader in self._readers[side[0]] if reader not in waiting]
                    waiting.update(self._readers[side[0]])

    def _is_worth_taking(self, side: Side, most: int) -> bool:
        """It is the first, or it halves the range. So each side moves only a few times."""
        old, other = self.most.get(side), self.most.get((side[0], -side[1]))
        if abs(most) > LIMITS.largest_relaxed_number:
            return False
        return old is None or (other is not None and 0 <= 2 * (most + other) < old + other)

    def _by_row(self, row: Row) -> list[tuple[Side, int]]:
        self.work += 2 * len(row.terms)
        least = {x: self._least(x, a) for x, a in row.terms.items()}
        unbounded = [x for x, value in least.items() if value is None]
        room = row.bound - sum(filter(None, least.values()))
        targets = {x: row.terms[x] for x in unbounded or row.terms} if len(unbounded) <= 1 else {}
        return [((x, 1 if a > 0 else -1), -(-(room + (least[x] or 0)) // abs(a))) for x, a in targets.items()]

    def _by_choice(self, result: int, cases: list[Quotient]) -> Iterable[tuple[Side, int]]:
        for sign in 1, -1:
            parts = [[self._least(x, -sign * a) for x, a in case.terms.items()] for case in cases]
            if not any(None in part for part in parts):
                lows = [(sum(filter(None, p)) - sign * c.constant) // c.divisor for p, c in zip(parts, cases)]
                yield (result, sign), -min(lows)

    def _least(self, x: int, coefficient: int) -> int | None:
        most = self.most.get((x, -1 if coefficient > 0 else 1))
        return None if most is None else -abs(coefficient) * most
