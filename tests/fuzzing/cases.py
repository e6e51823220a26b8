"""From a seed to a case: a model, its goal and annotations, and the ways to run it."""

import json
from fractions import Fraction
from random import Random
from typing import NamedTuple

from fzn_linenc.options import ENCODERS
from tests.fuzzing.builder import Builder, span
from tests.fuzzing.models import Call, Free, Goal, Model, Required
from tests.fuzzing.settings import Settings, draw_settings, on_kernel_alone
from tests.fuzzing.shapes import ALONE, SHAPES
from tests.fuzzing.shapes.builtins import reified

KINDS = ("tiny", "planted")

VARIABLE_CHOICES = (
    *("input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence"),
    *("most_constrained", "max_regret", "dom_w_deg", "impact"),
)
VALUE_CHOICES = (
    *("indomain", "indomain_min", "indomain_max", "indomain_median", "indomain_middle", "indomain_random"),
    *("indomain_split", "indomain_reverse_split", "indomain_split_random", "indomain_interval"),
    *("outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random"),
)
_RESTARTS = (
    *[Call(f"restart_{name}", [1]) for name in ("constant", "linear", "luby")],
    Call("restart_geometric", [Fraction(3, 2), 1]),
    Call("restart_none"),
)
_MOST_LISTED = 12  # solutions, or about so many


class Case(NamedTuple):
    model: Model
    runs: list[Settings]
    is_tiny: bool


def draw_case(kind, seed, kernel_alone=False):
    """The case, and the table of its solutions if it is tiny."""
    random = Random(2 * seed + KINDS.index(kind))
    to = Builder(random, is_tiny=kind == "tiny")
    _grow(to)
    sense = to.pick(1, 1, 1, 1, -1, -1, 0, 0, 0, 0) if to.table else to.pick(1, 1, 1, -1, -1, 0)
    hierarchy = [_goal(to) for _ in range(to.between(1, 3))] if sense and to.chance(0.1) else []
    objective = Goal(sense, _objective(to, sense)) if sense and not (hierarchy and to.chance(0.7)) else None
    assumed = [_assumption(to) for _ in range(to.between(1, 5))] if to.chance(0.08) else []
    lists = to.chance(0.15 if sense else 0.75 if to.table else 0.4)
    question = {"all_optimal" if sense else "all_solutions": True} if lists else {}
    question = {"pareto": True} if hierarchy and to.chance(0.4) else question
    is_wide = bool(to.wide or to.floats) or any(to.width(name) > 200 for name in to.planted)
    steps = to.steps if is_wide or to.chance(0.9) else [_annotated(to, step) for step in to.steps]
    search = _search(to) if to.chance(0.6) else []
    assumed = [flag for flag in assumed if type(flag) is str]
    model = Model(steps, _shown(to, lists), objective, hierarchy, assumed, search, to.pick(0, seed + 1))

    is_unbounded = any(variable.domain is None for variable in model.variables)
    hears = objective and not hierarchy and to.chance(0.06)
    count = 2 if hears or (not to.table and (sense or lists)) else 1
    runs = [draw_settings(random, question, is_wide, is_unbounded) for _ in range(count)]
    runs = [on_kernel_alone(run) for run in runs] if kernel_alone else runs
    runs[-1] = runs[-1]._replace(hears=bool(hears))
    asked = _about_answers(to, model, may_differ=not (question or hierarchy or hears))
    runs = [run._replace(options=run.options | asked) for run in runs]
    return Case(model, runs, bool(to.table)), to.table


def _about_answers(to, model, may_differ):
    """Now and then a start, with some values wrong, or a wish for different solutions."""
    options = {}
    if model.shown and to.chance(0.05):
        errors = to.pick(0, 0.3, 1)
        values = {name: to.value(name) + to.chance(errors) for name in model.shown}
        options["start"] = json.dumps(values, default=float)
    if may_differ and to.chance(0.04):
        options |= {"diverse": to.between(2, 3), "within": to.pick("0", "2", "50%")}
    return options


def _grow(to):
    if to.chance(0.25):
        to.pick(*ALONE)(to)
        return
    size = to.between(3, 14) if to.table else to.between(15, 38)
    shapes = to.random.choices(list(SHAPES), list(SHAPES.values()), k=to.pick(2, 4, 12))
    for shape in to.random.choices(shapes, k=size):
        if len(to.steps) < size:
            shape(to)


def _goal(to):
    if to.chance(0.2):
        return Goal(-1, to.flag())
    sense = to.pick(1, -1)
    return Goal(sense, _objective(to, sense) if to.chance(0.4) else to.integer())


def _assumption(to):
    """Mostly one that the planted solution meets."""
    flag = reified(to) if to.chance(0.7) else to.flag()
    return flag if to.value(flag) or to.chance(0.4) else to.define("bool_not", flag)


def _objective(to, sense):
    if to.floats and to.chance(0.7):
        return to.pick(*to.floats[-3:])
    if to.costs and to.chance(0.8):
        terms = to.costs[-8:] + [to.integer()] * to.chance(0.3)
        weights = [sense * to.pick(1, 1, 1, 2) for _ in terms]
    else:
        terms = [to.integer() for _ in range(to.count(1, 4, 10))]
        terms += [to.define("bool2int", to.flag()) for _ in range(to.count(0, 2, 6))]
        weights = [to.pick(1, 1, to.constant(), 20) for _ in terms]
    if len(terms) == 1 and to.chance(0.7 if sense > 0 else 0.3):
        return terms[0]
    if to.chance(0.1):
        return to.define("array_int_maximum" if sense > 0 else "array_int_minimum", terms)
    least = sum([min(sense * weight * end for end in to.bounds(x)) for weight, x in zip(weights, terms)])
    offset = sense * (to.between(1, 3) - least) if abs(least) < 10**9 else 0  # most real costs are positive
    total = to.total(weights, terms, to.pick(0, 10, offset, offset))
    if total in to.integers and to.width(total) < 100 and to.affords(4) and to.chance(0.15):
        lo, hi = to.bounds(total)
        bound = to.free(span(lo, hi + 3), to.value(total))  # which the sum limits from one side only
        to.require("int_le", *[total, bound][::sense])
        return bound
    return total


def _shown(to, lists):
    """Few enough for their solutions to be listed, or else all that it takes to check one."""
    if not lists:
        return [
            step.name
            for step in to.steps
            if type(step) is Free or (type(step) is not Required and to.chance(0.1))
        ]
    shown, combinations = [], 1
    for name in to.shuffled(to.planted)[: to.between(1, 8)]:
        if to.table:
            count = len(set(zip(*[to.table.columns[x] for x in (*shown, name)])))
        else:
            count = combinations * (to.width(name) + 1) // 2
        if count <= _MOST_LISTED:
            shown.append(name)
            combinations *= to.width(name) + 1
    return shown


def _annotated(to, step):
    if to.chance(0.7):
        return step
    if type(step) is Free:
        form = to.pick("order", "direct", "log")
        return step._replace(note=f'linenc_int_encoding("{form}")') if step.name[0] == "i" else step
    return step._replace(note=f'linenc_encoder("{to.pick(*ENCODERS)}")')


def _search(to):
    phases = [_phase(to) for _ in range(to.pick(0, 1, 1, 1, 2, 3))]
    notes = [Call("seq_search", [phases])] if len(phases) > 1 else phases
    if to.chance(0.25):
        hints = [_warm_start(to, names) for names in (to.integers, to.flags)]
        notes += hints[:1] if to.chance(0.5) else [Call("warm_start_array", [hints])]
    if to.chance(0.15):
        notes.append(to.pick(*_RESTARTS, Call("unheard_of")))
    if to.chance(0.1):
        notes.append(Call("relax_and_reconstruct", [to.shuffled(to.integers)[:6], to.pick(0, 50, 80, 100)]))
    return notes


def _phase(to):
    kind, names = to.pick(*[("int", to.integers), ("int", to.costs or to.integers)] * 2, ("bool", to.flags))
    chosen = to.shuffled(names)[: to.between(1, 12)] + names[: to.chance(0.1)]
    choices = [Call(to.pick(*VARIABLE_CHOICES)), Call(to.pick(*VALUE_CHOICES))]
    return Call(f"{kind}_search", [chosen, *choices, Call("complete")])


def _warm_start(to, names):
    chosen, errors = [name for name in names if to.chance(0.7)], to.pick(0, 0.3, 1)
    values = [to.near(value) if to.chance(errors) else value for value in to.value(chosen)]
    return Call("warm_start", [chosen, [value > 0 for value in values] if names is to.flags else values])
