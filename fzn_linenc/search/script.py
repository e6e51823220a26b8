"""The search annotation as a fixed list of decisions, which the engine can follow at its own speed.

It is exact for `input_order`, and for `smallest` and `largest` with the value at that end. Choices that look
at the sizes of domains go by the sizes at the root.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, islice
from random import Random

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.integers import Integer
from fzn_linenc.search.guide import Phase
from fzn_linenc.thresholds import LIMITS

_FROM_THE_TOP = ("indomain_max", "indomain_reverse_split", "outdomain_min")
_ORDERS: dict[str, Callable[[Integer], int]] = {
    **dict.fromkeys(("first_fail", "most_constrained", "dom_w_deg"), lambda x: x.domain.size),
    "anti_first_fail": lambda x: -x.domain.size,
    "smallest": lambda x: x.domain.lo,
    "largest": lambda x: -x.domain.hi,
}


def script(encoding: Encoding, phases: Sequence[Phase], random: Random) -> list[int]:
    """Literals to make true, in order, wherever they are still open."""
    literals = (literal for phase in phases for literal in _decisions(encoding, phase, random))
    return list(dict.fromkeys(islice(literals, LIMITS.longest_script)))


def _decisions(encoding: Encoding, phase: Phase, random: Random) -> Iterator[int]:
    integers = encoding.integers(filter(encoding.is_live, phase.variables))
    integers.sort(key=_ORDERS.get(phase.variable_choice, lambda _: 0))
    sign = -1 if phase.value_choice in _FROM_THE_TOP else 1
    steps = (step for x in integers for step in _steps(x, sign, phase.value_choice, random))
    if phase.variable_choice == ("smallest" if sign > 0 else "largest"):
        steps = (step for step in sorted(islice(steps, LIMITS.longest_script), key=lambda step: step[0]))
    return (literal for _, literal in steps)


def _steps(integer: Integer, sign: int, value_choice: str, random: Random) -> list[tuple[int, int]]:
    """Each literal with the value that it tries, times `sign`. No new literals are made."""
    offset, pairs = integer.weighted_literals()
    if integer.wide:
        return [(sign * offset, -sign * bit) for _, bit in reversed(pairs)]
    if integer.direct:
        steps = [(sign * value, literal) for value, literal in pairs[::sign]]
    else:
        values = list(accumulate([rise for rise, _ in pairs], initial=offset))[sign < 0 :]
        steps = [(sign * value, -sign * rung) for value, (_, rung) in zip(values, pairs)][::sign]
    if "random" in value_choice:
        random.shuffle(steps)
    return steps
