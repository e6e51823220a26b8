"""Tests the paper's claims on the generated families. It takes `compare`'s options.

    python -m benchmarks.paper --jobs 2

A claim says that one setting beats another on a family. It is reproduced if the bootstrap interval of its
share of the points lies above a half, refuted if it lies below, and otherwise undecided.
"""

import shlex
from typing import NamedTuple

from benchmarks import compare, highs
from fzn_linenc.compare import results, scores, tables
from fzn_linenc.compare.runs import Order
from fzn_linenc.compare.scores import Table


class Claim(NamedTuple):
    text: str
    family: str
    winner: str
    loser: str


CLAIMS = [
    Claim("Grouping helps SN", "league", "sn", "sn-ungrouped"),
    Claim("Grouping helps MDD", "league", "mdd", "mdd-ungrouped"),
    Claim("Grouping helps MDD", "colouring", "mdd", "mdd-ungrouped"),
    Claim("SN beats MDD", "league", "sn", "mdd"),
    Claim("SN beats Adder", "league", "sn", "adder"),
    Claim("SN beats Adder", "rcpsp", "sn", "adder"),
    Claim("MDD beats Adder", "rcpsp", "mdd", "adder"),
    Claim("MDD beats Support", "pseudo_boolean", "mdd", "support"),
    Claim("MDD beats Support", "integer_program", "mdd", "support"),
    Claim("BDD-Dec beats BDD", "colouring", "bdd-dec", "bdd"),
    Claim("BDD-Dec beats BDD", "knapsack-d100", "bdd-dec", "bdd"),
    Claim("BDD-Dec beats MDD", "knapsack-d100", "bdd-dec", "mdd"),
    Claim("Lazy decomposition beats LCG", "pseudo_boolean", "ld-mdd", "lcg"),
    Claim("Lazy decomposition beats LCG", "integer_program", "ld-mdd", "lcg"),
    Claim("MIP beats the encodings", "knapsack-d100", "highs", "bdd-dec"),
]


def settings_for(family: str) -> list[str]:
    named = [name for claim in CLAIMS if claim.family == family for name in (claim.winner, claim.loser)]
    return list(dict.fromkeys(named))


def verdict(table: Table, claim: Claim) -> list[str]:
    low, high = scores.share_interval(table, claim.winner, claim.loser)
    word = "Reproduced" if low > 0.5 else "Refuted" if high < 0.5 else "Undecided"
    return [f"{scores.share(table, claim.winner, claim.loser):.0%}", f"{low:.0%} to {high:.0%}", word]


def report(families: dict[str, Table]) -> str:
    claims = [
        [claim.text, claim.family, *verdict(families[claim.family], claim)]
        for claim in CLAIMS
        if claim.family in families
    ]
    names = dict.fromkeys(name for family in families for name in settings_for(family))
    rows = [[name, *[figures(table, name) for table in families.values()]] for name in names]
    return "\n".join(
        [
            tables.markdown(["Claim", "Family", "Share", "95% interval", "Verdict"], claims),
            "Pseudo-harmonic distance; mean excess over the best cost; instances closed, if any\n",
            tables.markdown(["", *families], rows),
        ]
    )


def figures(table: Table, name: str) -> str:
    if not all(name in row for row in table.values()):
        return ""
    closed = sum(scores.is_closed(row[name]) for row in table.values())
    text = f"{scores.distance(table, name):.3g}; {scores.excess(table, name):.1%}"
    return f"{text}; {closed}" if closed else text


def main() -> None:
    given = compare.parse(time=15, count=10, seed=101)  # seeds that played no part in tuning
    instances = compare.chosen_instances(given)
    commands = {name: shlex.split(command) for name, command in compare.SETTINGS.items()}
    commands["highs"] = [str(highs.configuration(given.out.resolve()))]
    orders = [
        Order(i, name, commands[name], given.time) for i in instances for name in settings_for(i.family)
    ]
    runs = compare.fulfil(orders, given)
    families = {
        family: scores.tabulate([run for run in runs if run.family == family], settings_for(family))
        for family in sorted({run.family for run in runs})
    }
    (given.out / "claims.md").write_text(text := report(families))
    print(text)
    results.require_agreement(runs)


if __name__ == "__main__":
    compare.as_command(main)
