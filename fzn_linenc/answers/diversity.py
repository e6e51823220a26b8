"""What makes solutions different, by `--diverse` and by the annotations of MiniZinc's `diversity.mzn`."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil, floor, isfinite, lcm
from typing import Any, NamedTuple

from fzn_linenc.answers.distances import Extension, decisions
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.flatzinc.annotations import DIVERSITY
from fzn_linenc.flatzinc.model import FloatVariable, Model, Variable, plain_text
from fzn_linenc.options import Options

_FOLDS: dict[str, Callable[[Iterable[int]], int]] = {"sum": sum, "min": min, "max": max}

Values = list[int]


class Measure(NamedTuple):
    """One distance between two solutions, scaled to whole numbers."""

    cells: list[tuple[int, Variable]]  # each with its weight
    is_manhattan: bool = False  # or else Hamming
    least: int = 0
    most: int | None = None
    weight: int = 1

    def between(self, a: Values, b: Values) -> int:
        gaps = [(weight, abs(a[x.number] - b[x.number])) for weight, x in self.cells]
        return sum([weight * (gap if self.is_manhattan else gap > 0) for weight, gap in gaps])

    def allows(self, distance: int) -> bool:
        return self.least <= distance and (self.most is None or distance <= self.most)

    def to(self, other: Values, extension: Extension) -> Variable:
        cells = [(weight, x, other[x.number]) for weight, x in self.cells]
        distance = extension.manhattan(cells) if self.is_manhattan else extension.hamming(cells)
        extension.post("int_le", self.least, distance)
        if self.most is not None:
            extension.post("int_le", distance, self.most)
        return distance


class Diversity(NamedTuple):
    size: int  # how many solutions are wanted
    share: Fraction  # of the best cost, and
    margin: Fraction  # the amount of cost, by which they may be worse
    measures: list[Measure]
    aggregator: str  # of one measure, over the pairs of solutions
    combinator: str  # of the measures

    def ceiling(self, best_cost: int) -> int:
        return best_cost + floor(self.share * abs(best_cost) + self.margin)

    def are_apart(self, a: Values, b: Values) -> bool:
        distances = [measure.between(a, b) for measure in self.measures]
        return any(distances) and all(map(Measure.allows, self.measures, distances))

    def spread(self, solutions: Sequence[Values]) -> int:
        pairs, aggregate = list(combinations(solutions, 2)), _FOLDS[self.aggregator]
        parts = [m.weight * aggregate([m.between(*pair) for pair in pairs] or [0]) for m in self.measures]
        return _FOLDS[self.combinator](parts)

    def score(self, others: Sequence[Values], extension: Extension) -> Variable:
        """Keep the extension's solutions apart from the others, and say how far."""
        distances = [[measure.to(other, extension) for other in others] for measure in self.measures]
        for column in zip(*distances):
            extension.post("int_le", 1, extension.folded("sum", column))
        parts = [
            extension.total([(measure.weight, extension.folded(self.aggregator, row))])
            for measure, row in zip(self.measures, distances)
        ]
        return extension.folded(self.combinator, parts)


def read_diversity(model: Model, options: Options, warn: Callable[[str], None]) -> Diversity | None:
    """None unless different solutions are wanted. Flags come before annotations."""
    size, share, settings = options.diverse, Fraction(0), {"aggregator": "min", "combinator": "sum"}
    notes = [note for note in model.search if note.name in DIVERSITY]
    for name, args in sorted(notes, key=lambda note: note.name != "diversity_incremental"):
        match name.removeprefix("diversity_"), args:
            case "incremental", [int(count), float(gap) | int(gap)] if count >= 1 and gap >= 0:
                size, share, settings["aggregator"] = size or count, _exact(gap), "sum"
            case "aggregator" | "combinator" as setting, [str(how)] if how in _FOLDS:
                settings[setting] = how
            case "incremental", _:
                raise InputError(f"{name} takes a number of solutions from 1, and a gap from 0")
            case "aggregator" | "combinator", _:
                raise InputError(f'{name} takes "sum", "min" or "max"')
    if not size:
        for name in dict.fromkeys([*[note.name for note in notes], *["--within"] * bool(options.within)]):
            warn(f"{name} is ignored: it needs --diverse or diversity_incremental")
        return None
    if obstacle := _obstacle(model, options):
        if options.diverse:
            raise LinencError(f"--diverse cannot be combined with {obstacle}")
        warn(f"diversity_incremental is ignored: it cannot be combined with {obstacle}")
        return None
    margin = Fraction(0)
    if options.within.endswith("%"):
        share = Fraction(options.within[:-1]) / 100
    elif options.within:
        share, margin = Fraction(0), Fraction(options.within) / Fraction(*model.objective_unit or (1,))
    measures = _annotated([args for name, args in notes if name == "diverse_pairwise"], warn)
    return Diversity(size, share, margin, measures or [_on_outputs(model)], **settings)


def _obstacle(model: Model, options: Options) -> str | None:
    obstacles = {
        "--changes": options.changes != "none",
        "several goals": bool(model.goals),
        "on_restart": bool(model.on_restart.operands()),
        "-n": options.solutions >= 0,
        "-a-o or -n-o": options.all_optimal or options.optimal_solutions >= 0,
        "-a": options.all_solutions and model.goal == "satisfy",
    }
    return next(filter(obstacles.__getitem__, obstacles), None)


def _on_outputs(model: Model) -> Measure:
    operands = [model.output_operands[at] for at in decisions(model, range(len(model.output_operands)))]
    return Measure([(1, x) for x in operands if isinstance(x, Variable)])


def _annotated(calls: list[tuple[Any, ...]], warn: Callable[[str], None]) -> list[Measure]:
    weighted = [_measure(args, warn) for args in calls]
    scale = lcm(*[weight.denominator for _, weight in weighted])
    return [measure._replace(weight=int(weight * scale)) for measure, weight in weighted]


def _measure(args: tuple[Any, ...], warn: Callable[[str], None]) -> tuple[Measure, Fraction]:
    """With the weight of one unit of its distance."""
    match args:
        case [list(items), str(metric), *rest] if len(rest) in (0, 3) and {*map(type, rest)} <= {int, float}:
            numbers = list(map(_exact, rest))
        case _:
            raise InputError(
                "diverse_pairwise takes an array and a metric, and perhaps two limits and a weight"
            )
    if metric not in ("hamming_distance", "manhattan_distance"):
        warn(f"the metric {plain_text(metric)} does not reach the solver; using hamming_distance")
    is_manhattan, variables = metric == "manhattan_distance", [x for x in items if isinstance(x, Variable)]
    units = [Fraction(*x.unit if is_manhattan and isinstance(x, FloatVariable) else (1,)) for x in variables]
    scale = lcm(*[unit.denominator for unit in units])
    measure = Measure([(int(unit * scale), x) for unit, x in zip(units, variables)], is_manhattan)
    if not numbers:
        return measure, Fraction(1, scale)
    least, most, weight = numbers
    return measure._replace(least=ceil(least * scale), most=floor(most * scale)), weight / scale


def _exact(number: float) -> Fraction:
    """The decimal that was written."""
    if isinstance(number, float) and not isfinite(number):
        raise InputError("the numbers in a diversity annotation must be finite")
    return Fraction(f"{number:.15g}" if isinstance(number, float) else number)
