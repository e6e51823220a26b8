"""Counting arguments: they settle what they should in presolve, and agree with brute force."""

from itertools import product
from random import Random

import pytest

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.presolve.pipeline import Request, presolve


def bins(domains, weights, limits, test="eq", goal=False):
    """`limits` has the least and the greatest load of each bin. The goal is the highest bin in use."""
    lines = [f"var {{{','.join(map(str, domain))}}}: x{i};" for i, domain in enumerate(domains)]
    items, rules = range(len(domains)), []
    for b, (least, most) in enumerate(limits):
        lines += [f"var bool: t{i}_{b};\nvar 0..1: n{i}_{b};" for i in items]
        rules += [f"int_{test}_reif(x{i},{b},t{i}_{b})" for i in items]
        rules += [f"bool2int(t{i}_{b},n{i}_{b})" for i in items]
        tests = ",".join(f"n{i}_{b}" for i in items)
        sign, base = (1, 0) if test == "eq" else (-1, sum(weights))
        rules.append(f"int_lin_le({[sign * w for w in weights]},[{tests}],{most - base})")
        rules.append(f"int_lin_le({[-sign * w for w in weights]},[{tests}],{base - least})")
    lines.append(f"var 0..{len(limits)}: top;")
    rules.append(f"array_int_maximum(top,[{','.join(f'x{i}' for i in items)}])")
    lines += [f"constraint {rule};" for rule in rules]
    return "\n".join([*lines, "solve minimize top;" if goal else "solve satisfy;"])


def presolved(text, *skip):
    return presolve(read_model(text.encode()), Request(skip=skip))


def distinct(domains):
    lines = [f"var {{{','.join(map(str, domain))}}}: x{i};" for i, domain in enumerate(domains)]
    names = ",".join(f"x{i}" for i in range(len(domains)))
    return "\n".join([*lines, f"constraint linenc_all_different([{names}],{{}});", "solve satisfy;"])


REFUTED = {
    "total weight": bins([range(5)] * 12, [21 + i for i in range(12)], [(0, 63)] * 5),
    "upper limits": bins([range(6)] * 31, [1] * 31, [(0, 5)] * 6),
    "upper limits on negated tests": bins([range(6)] * 31, [1] * 31, [(0, 5)] * 6, test="ne"),
    "lower limits": bins([range(6)] * 17, [1] * 17, [(3, 17)] * 6),
    "a subset of the bins": bins([(0, 2, 4)] * 10 + [range(6)] * 4, [1] * 14, [(0, 3)] * 6),
    "a Hall set with holes": distinct([(1, 4, 9), (1, 4), (4, 9), (1, 9), range(12), range(12)]),
}


@pytest.mark.parametrize("name", REFUTED)
def test_counting_refutes(name):
    assert presolved(REFUTED[name]).problem is None
    assert presolved(REFUTED[name], "counting").problem is not None


def test_the_total_weight_bounds_the_highest_bin():
    text = bins([range(20)] * 20, [46] * 20, [(0, 100)] * 20, goal=True)
    assert presolved(text).lower_bound == 9  # bins 0 to 8 hold only 900
    assert presolved(text, "counting").lower_bound == 0


def test_counting_agrees_with_brute_force():
    gains = 0
    for seed in range(400):
        random = Random(seed)
        domains = [sorted(random.sample(range(4), random.randint(2, 4))) for _ in range(5)]
        weights = [random.randint(1, 1 + 3 * (seed % 2)) for _ in domains]
        mean = sum(weights) // 4
        limits = [(random.choice((0, 0, mean, mean + 1)), mean + random.randint(1, 2)) for _ in range(4)]
        tops = [
            max(values)
            for values in product(*domains)
            if all(
                least <= sum(w for w, value in zip(weights, values) if value == b) <= most
                for b, (least, most) in enumerate(limits)
            )
        ]
        text = bins(domains, weights, limits, random.choice(("eq", "ne")), goal=True)
        counted, plain = presolved(text), presolved(text, "counting")
        assert not tops or (counted.problem and counted.lower_bound <= min(tops)), text
        gains += bool(plain.problem) and (not counted.problem or counted.lower_bound > plain.lower_bound)
    assert gains > 20


def test_hall_sets_are_found_exactly():
    for seed in range(300):
        random = Random(seed)
        domains = [sorted(random.sample(range(6), random.randint(2, 3))) for _ in range(6)]
        has_solution = any(len(set(values)) == 6 for values in product(*domains))
        assert bool(presolved(distinct(domains)).problem) == has_solution
