"""Domains against Python's sets, and the missing bounds against ever larger numbers."""

import pickle
from random import Random

import pytest

from fzn_linenc.domain import INFINITY, UNBOUNDED, Domain
from tests.support import Run

HUGE = 1 << 100_000


def test_domains_behave_as_sets():
    for random in map(Random, range(300)):
        a, b = (set(random.sample(range(-6, 7), random.randint(0, 12))) for _ in "ab")
        x, y, lo, hi = Domain.of(a), Domain.of(b), random.randint(-8, 8), random.randint(-8, 8)
        assert (x & y, x - y, x.without(lo)) == (Domain.of(a & b), Domain.of(a - b), Domain.of(a - {lo}))
        assert (x <= y, x.meets(y), x.among(b)) == (a <= b, bool(a & b), a & b)
        assert x.clip(lo, hi) == Domain.of(v for v in a if lo <= v <= hi)
        assert x.complement().complement() == x and (x.complement() & y) == y - x


def test_no_integer_passes_a_missing_bound():
    assert -INFINITY < -HUGE < HUGE < INFINITY and sorted([INFINITY, HUGE, -INFINITY])[1] == HUGE
    assert INFINITY - HUGE is HUGE + INFINITY is INFINITY // HUGE is -HUGE * -INFINITY is INFINITY
    assert HUGE in UNBOUNDED and HUGE in Domain.span(0, 0).complement()
    assert pickle.loads(pickle.dumps(-INFINITY)) is -INFINITY
    with pytest.raises(ArithmeticError):
        INFINITY - INFINITY


@pytest.mark.parametrize(("base", "exponent"), [(2, 1000), (2, 3000), (-3, 2001), (10, 600)])
def test_large_powers_are_exact(base, exponent):
    text = f"var int: z; var int: w :: output_var; constraint int_pow({base},{exponent},z);"
    run = Run(f"{text} constraint int_plus(z,1,w); solve satisfy;", all_solutions=True)
    assert (run.rows, run.verdict) == ([(base**exponent + 1,)], "complete")


def test_a_power_too_large_to_work_out_is_not_refuted():
    assert Run("var int: z :: output_var; constraint int_pow(2,1000000,z); solve satisfy;").verdict == "open"
