"""The layers of sorters that the `sn` family shares.

Write each step in base b. Layer j adds, in unary, the j-th digits and every b-th output of the
layer below. There is no layer above the largest step's top digit, and each layer stops counting
where more could only confirm that the bound is exceeded.

In the paper: Section 5.4.2.
"""

from collections import Counter
from collections.abc import Sequence

from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.sorters import Run
from fzn_linenc.linear.staircase import Heights, Staircase, increments, is_even

_LARGEST_BASE = 10


def digits(number: int, base: int) -> list[int]:
    """Lowest first."""
    found = []
    while number:
        number, digit = divmod(number, base)
        found.append(digit)
    return found


def columns(terms: list[Staircase], base: int) -> list[list[Run]]:
    """Each layer's inputs. A staircase is sorted already, so it stays one run."""
    layers: list[list[Run]] = []
    for heights, literals in terms:
        runs: dict[int, list[int]] = {}
        for rise, literal in zip(increments(heights), literals):
            for position, digit in enumerate(digits(rise, base)):
                runs.setdefault(position, []).extend([literal] * digit)
        layers += [[] for _ in range(len(layers), len(runs))]
        for position, run in runs.items():
            layers[position].append(run)
    return layers


def layer_limits(bound: int, base: int, count: int) -> list[int]:
    """For each layer, a count that is sure to exceed the bound."""
    top = bound // base ** (count - 1) + 1
    return [top * base**power for power in reversed(range(count))]


def best_base(shapes: Sequence[Heights], bound: int, settings: Settings) -> tuple[int, int]:
    """The base that takes the fewest clauses, and their number."""
    rises = [{h[0]: len(h)} if is_even(h) else Counter(increments(h)) for h in shapes]
    kinds = Counter([tuple(term.items()) for term in rises])
    # Every base above the largest step gives the same single layer.
    useful = range(2, min(max(map(max, rises), default=1) + 1, _LARGEST_BASE) + 1)
    bases = [settings.base] if settings.base else useful
    size, base = min((_size(kinds, bound, base, settings), base) for base in bases)
    return base, size


def _size(kinds: Counter[tuple[tuple[int, int], ...]], bound: int, base: int, settings: Settings) -> int:
    layers: list[list[int]] = []
    for rises, terms in kinds.items():
        lengths: dict[int, int] = {}
        for rise, steps in rises:
            for position, digit in enumerate(digits(rise, base)):
                lengths[position] = lengths.get(position, 0) + digit * steps
        layers += [[] for _ in range(len(layers), len(lengths))]
        for position, length in lengths.items():
            layers[position] += [length] * terms
    clauses = carry = 0
    for position, (inputs, limit) in enumerate(zip(layers, layer_limits(bound, base, len(layers))), 1):
        outputs = min(sum(inputs) + carry, limit)
        if settings.moving_bound:
            clauses += settings.sorter.size([*inputs, carry], limit) + outputs
        elif position < len(layers):
            clauses += settings.sorter.size([*inputs, carry], limit)
        else:
            clauses += settings.sorter.partial_size([*inputs, carry], limit)[0] + outputs // 2
        carry = -(-outputs // base)
    return clauses + 1
