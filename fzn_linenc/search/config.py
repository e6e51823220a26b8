"""What a run's options mean for the search. They are resolved once, here."""

from typing import NamedTuple

from fzn_linenc import kernel
from fzn_linenc.flatzinc.model import Constraint, Model, Variable
from fzn_linenc.options import Options
from fzn_linenc.sat import pysat_engines

_KERNEL_ENCODERS = {"auto", "lcg", "ld-mdd", "ld-sn"}


class Config(NamedTuple):
    left_out: frozenset[str]
    engine_name: str  # of the SAT solver
    is_incremental: bool  # it has assumptions, cores and conflict budgets
    uses_kernel: bool
    may_bypass_formula: bool  # or else a forced encoder or SAT solver does all the work
    may_defer: bool  # large constraints may be encoded on demand
    may_use_kissat: bool
    sets_phases: bool

    def uses(self, ingredient: str) -> bool:
        return ingredient not in self.left_out


def resolved(options: Options, model: Model) -> Config:
    left_out, encoders = options.left_out, {options.encoder, options.cost_encoder}
    name = _engine_name(options)
    names_solver = options.sat_solver != "auto" or bool(options.sat_command)
    needs_formula = names_solver or options.int_encoding != "auto" or not encoders <= _KERNEL_ENCODERS
    needs_formula = needs_formula or _chooses_encodings(model)
    is_free = not (names_solver or options.fixed_search)
    may_bypass_formula = is_free and encoders == {"auto"}
    return Config(
        left_out,
        engine_name=name,
        is_incremental=name not in ("external", *pysat_engines.ONE_SHOT),
        uses_kernel=not needs_formula and "kernel" not in left_out and kernel.is_compiled(),
        may_bypass_formula=may_bypass_formula,
        may_defer=may_bypass_formula and "on-demand" not in left_out,
        may_use_kissat=is_free and "kissat" not in left_out,
        sets_phases="phases" not in left_out and not options.fixed_search,
    )


def _engine_name(options: Options) -> str:
    if options.sat_command:
        return "external"
    if options.sat_solver == "auto":
        return pysat_engines.DEFAULT
    return pysat_engines.canonical_name(options.sat_solver)


def _chooses_encodings(model: Model) -> bool:
    """By annotations, which only the formula can follow."""
    items: list[Constraint | Variable] = [*model.constraints, *model.variables]
    return any(
        note.name in ("linenc_encoder", "linenc_int_encoding") and note.args != ("auto",)
        for item in items
        for note in item.annotations
    )
