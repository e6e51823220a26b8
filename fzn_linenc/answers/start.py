"""Matches a saved answer with the outputs of a model, whose data may have changed since."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from typing import NamedTuple

from fzn_linenc.answers.distances import decisions
from fzn_linenc.answers.enums import numbers_of_members
from fzn_linenc.answers.grids import Grid, Scalar
from fzn_linenc.answers.places import Placement
from fzn_linenc.answers.saved import Entry, last_solution
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.flatzinc.model import (
    Cell,
    Model,
    Operand,
    OutputShape,
    Start,
    Variable,
    is_introduced,
    listed,
    plain_text,
)
from fzn_linenc.flatzinc.output import cells
from fzn_linenc.flatzinc.source import decode
from fzn_linenc.flatzinc.units import Unit
from fzn_linenc.formats.compression import expanded

_ROUNDING = Fraction(1, 10**5)  # of a unit: what a MIP solver may be off by
_ADDED_BY_MINIZINC = ("_objective", "_output", "_output_item", "_checker", "objective")


class SavedAnswer(NamedTuple):
    name: str  # for messages
    data: bytes
    members: Mapping[str, int] = {}  # of the model's enums, with their numbers


class _Output(NamedTuple):
    shape: OutputShape
    positions: list[int]  # among all outputs
    operands: list[Operand]

    @property
    def name(self) -> str:
        """Later compilers rename any array that is not a plain list, but `--keep-paths` still tells."""
        if not is_introduced(self.shape.name):
            return self.shape.name
        known = [(at, x.identity()) for at, x in enumerate(self.operands, 1) if isinstance(x, Variable)]
        own = (cell.array for at, cell in known if isinstance(cell, Cell) and cell.position == at)
        return next(filter(lambda name: not is_introduced(name), own), self.shape.name)


def read_start(saved: SavedAnswer, model: Model) -> tuple[Start, list[str]]:
    """The start, and any warnings."""
    try:
        text = decode(expanded(saved.data))
        matcher = _Matcher(last_solution(text), {**numbers_of_members([text]), **saved.members})
        values = matcher.values(model)
    except InputError as error:
        raise LinencError(plain_text(error.located(saved.name))) from None
    except RecursionError:
        raise LinencError(f"{plain_text(saved.name)}: its arrays are nested too deeply") from None
    start = Start(values, decisions(model, values))
    return start, [plain_text(f"{saved.name}: {warning}") for warning in matcher.warnings]


class _Matcher:
    def __init__(self, entries: dict[str, Entry], members: Mapping[str, int]) -> None:
        self._entries, self._members = entries, members
        self.warnings: list[str] = []

    def values(self, model: Model) -> dict[int, int | None]:
        if not self._entries:
            raise InputError("there is no solution in it; save one as dzn or JSON, such as `x = [1, 2];`")
        outputs = [
            _Output(shape, positions, [model.output_operands[at] for at in positions])
            for shape, positions in cells(model.output_shapes, range(len(model.output_operands)))
        ]
        pairs = self._pairs(outputs)
        values = {at: value for name, output in pairs.items() for at, value in self._read(name, output)}
        unused = [name for name in self._entries if name not in pairs and name not in _ADDED_BY_MINIZINC]
        if not values:
            raise InputError(
                f"no output variable of the {model.language} fits {listed(list(self._entries))};"
                " save the answer with --output-mode dzn, and solve with --keep-paths"
            )
        if unused:
            self.warnings.append(f"no output variable of the {model.language} fits {listed(unused)}")
        return values

    def _pairs(self, outputs: list[_Output]) -> dict[str, _Output]:
        """An array that has lost its name takes the one that fits best. Among equals, the order decides."""
        pairs = {name: x for x in outputs for name in (x.name, x.shape.name) if name in self._entries}
        paired = {output.shape.name for output in pairs.values()}
        nameless = [x for x in outputs if x.shape.index_sets and is_introduced(x.name)]
        for output in [x for x in nameless if x.shape.name not in paired]:
            fits = {name: self._fit(name, output) for name in self._entries if name not in pairs}
            if best := [name for name, fit in fits.items() if 0 <= fit == max(fits.values())]:
                pairs[best[0]] = output
            if best[1:]:
                self.warnings.append(
                    f"{listed(best)} are alike, and are matched in order; --keep-paths names them"
                )
        return pairs

    def _fit(self, name: str, output: _Output) -> int:
        """How many of the values lie in their domains. -1 for another shape or type."""
        with suppress(InputError):
            grid = self._entries[name].read()
            placement = Placement(grid, output.shape.index_sets or (), self._members)
            has_type = all(
                value is None or (type(value) is bool) == output.shape.is_bool for value in grid.cells
            )
            if grid.axes and placement.is_certain and has_type:
                counts = self._counts(grid, placement, output)
                return sum([_may_be(output.operands[cell], count) for cell, count in counts])
        return -1

    def _read(self, name: str, output: _Output) -> list[tuple[int, int | None]]:
        try:
            grid = self._entries[name].read()
            placement = Placement(grid, output.shape.index_sets or (), self._members)
            values = [
                (output.positions[cell], count) for cell, count in self._counts(grid, placement, output)
            ]
            self._check_names(name, grid)
        except InputError as error:
            raise InputError(f"cannot read {name}: {error.cause}", self._entries[name].line) from None
        if not placement.is_certain:
            self.warnings.append(f"{name} {placement.mismatch}; they are matched from the first")
        return values

    def _check_names(self, name: str, grid: Grid) -> None:
        members = dict.fromkeys([value for value in grid.cells if isinstance(value, str)])
        if unknown := [member for member in members if member not in self._members]:
            if len(unknown) == len(members):
                raise InputError(
                    f"{unknown[0]!r} is no number, and in no known enum;"
                    " if it is in one, begin the file with that, as in `enum Shift = {Early, Late};`"
                )
            self.warnings.append(f"no enum has {listed(unknown)}, so those values of {name} must change")

    def _counts(self, grid: Grid, placement: Placement, output: _Output) -> Iterator[tuple[int, int | None]]:
        """Each cell of the output that has a value, with that value."""
        units = output.shape.units
        for cell, value in zip(placement.cells(), grid.cells):
            if cell is not None and value is not None:
                yield cell, self._count(value, units[cell] if units else None)

    def _count(self, value: Scalar, unit: Unit | None) -> int | None:
        if not isinstance(value, int | float):
            return self._members.get(str(value))
        if isinstance(value, float) and not isfinite(value):
            raise InputError(f"{value} is not a finite number")
        exact = Fraction(value) / Fraction(*unit or (1,))
        if abs(exact - round(exact)) <= _ROUNDING + abs(exact) / 10**15:
            return round(exact)
        if not unit:
            raise InputError(f"{value} is not an integer")
        return None


def _may_be(operand: Operand, value: int | None) -> bool:
    return value is not None and (
        value in operand.domain if isinstance(operand, Variable) else value == operand
    )
