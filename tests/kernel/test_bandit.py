from collections import Counter
from random import Random

from fzn_linenc.kernel.bandit import Bandit


def choices(results, **given):
    bandit, chosen = Bandit(list(results), Random(0), **given), Counter()
    for _ in range(1000):
        arm = bandit.choose()
        chosen[arm] += 1
        bandit.learn(*results[arm])
    return chosen


def test_savings_and_thrift_are_rewarded_but_nothing_is_given_up():
    chosen = choices({"quick": (10**30, 10), "slow": (10**30, 1000), "idle": (0, 10)})
    assert chosen["quick"] > 2 * chosen["slow"] > 2 * chosen["idle"] > 0


def test_a_favourite_leads_while_nothing_is_saved():
    chosen = choices({"favourite": (0, 10), "other": (0, 10)}, favours=[4, 1])
    assert chosen["favourite"] > 2 * chosen["other"]
