"""Clauses and time beside pindakaas and python-sat, on the same constraints: python -m benchmarks.encoders

It needs the `peers` extra.
"""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any, NamedTuple

import pindakaas
from pysat import card, pb
from pysat.solvers import Cadical300

from benchmarks.measure import best_seconds
from fzn_linenc.compare.tables import markdown
from fzn_linenc.integers import OrderInteger
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import SORTERS
from fzn_linenc.sat.formula import Clause, Formula


class Constraint(NamedTuple):
    name: str
    weights: list[int]
    bound: int


def weighted(n: int, amax: int) -> Constraint:
    weights = Random(1).choices(range(1, amax + 1), k=n)
    return Constraint(f"n = {n}, amax = {amax}", weights, sum(weights) // 2)


def ours(constraint: Constraint, encoder: str, sorter: str = "mixed") -> list[Clause]:
    clauses: list[Clause] = []
    formula = Formula(clauses.extend)
    flags = [OrderInteger.of_literal(formula, formula.new_literal()) for _ in constraint.weights]
    linear = Linearizer(formula, Settings(SORTERS[sorter]), encoder)
    linear.post(zip(constraint.weights, flags), "<=", constraint.bound)
    formula.flush()
    return clauses[1:]  # the first only makes a variable true


def by_pindakaas(name: str, constraint: Constraint) -> Callable[[], int]:
    formula = pindakaas.CNF()
    terms = [weight * x for weight, x in zip(constraint.weights, formula.new_vars(len(constraint.weights)))]
    formula.add_encoding(sum(terms[1:], terms[0]) <= constraint.bound, getattr(pindakaas.Encoder, name))
    return lambda: sum(1 for _ in formula.clauses())


def by_pysat(family: Any, name: str, constraint: Constraint) -> Callable[[], int]:
    literals, encoding = list(range(1, len(constraint.weights) + 1)), getattr(family.EncType, name)
    if family is card:
        return card.CardEnc.atmost(literals, constraint.bound, encoding=encoding).clauses.__len__
    return pb.PBEnc.atmost(literals, constraint.weights, constraint.bound, encoding=encoding).clauses.__len__


# Each peer encodes, and returns a function that counts its clauses outside the timing.
PEERS = {
    "pindakaas": by_pindakaas,
    "pysat.card": partial(by_pysat, card),
    "pysat.pb": partial(by_pysat, pb),
}
ONE, COUNT = Constraint("1 of 5000", [1] * 5000, 1), Constraint("100 of 2000", [1] * 2000, 100)
SMALL, LARGE = weighted(200, 50), weighted(1000, 1000)

# A constraint, our settings, and the peers' encoders of the same family.
CONTESTS = [
    (SMALL, ["mdd"], ["pindakaas DECISION_DIAGRAM", "pysat.pb bdd"]),
    (LARGE, ["sn"], ["pindakaas MIXED_RADIX", "pysat.pb binmerge"]),
    (SMALL, ["sn"], ["pysat.pb sortnetwrk"]),  # which needs too much memory for the large one
    (SMALL, ["gpw"], ["pindakaas WATCHDOG"]),
    (LARGE, ["adder"], ["pindakaas ADDER", "pysat.pb adder"]),
    (COUNT, ["unary", "totalizer"], ["pindakaas TOTALIZER", "pysat.card totalizer"]),
    (COUNT, ["unary", "mixed"], ["pindakaas SORTING_NETWORK", "pysat.card cardnetwrk"]),
    (COUNT, ["unary", "pairwise"], ["pysat.card sortnetwrk"]),
    (ONE, ["auto"], ["pindakaas PRODUCT", "pysat.card seqcounter"]),
]


def loading_seconds(clauses: list[Clause]) -> float:
    return best_seconds(lambda: Cadical300(bootstrap_with=clauses))


def main() -> None:
    rows = []
    for constraint, settings, rivals in CONTESTS:
        encode = partial(ours, constraint, *settings)
        clauses, seconds = encode(), best_seconds(encode)
        rates = [f"{len(clauses) / time / 1e6:.1f}" for time in (seconds, loading_seconds(clauses))]
        rows.append(
            [
                constraint.name,
                f"**{', '.join(settings)}**",
                f"{len(clauses):,}",
                f"{1000 * seconds:.0f}",
                *rates,
            ]
        )
        for rival in rivals:
            library, name = rival.split()
            encode = partial(PEERS[library], name, constraint)
            rows.append(["", rival, f"{encode()():,}", f"{1000 * best_seconds(encode, 1):.0f}", "", ""])
    print(markdown(["Constraint", "Encoder", "Clauses", "ms", "M clauses/s", "CaDiCaL takes"], rows))


if __name__ == "__main__":
    main()
