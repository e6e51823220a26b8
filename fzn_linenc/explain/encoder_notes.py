"""Takes each `linenc_encoder` annotation to the sums that it means, or warns that it has no effect.

The compiler leaves an annotation on the outermost constraint only, so that of `b \\/ sum(...) <= 9` lands
on a clause. It drops one that binds to an operand, as in `... <= 9 :: note`, which only the source shows.
"""

import re
from collections.abc import Collection, Iterator

from fzn_linenc.errors import InputError
from fzn_linenc.explain import caller
from fzn_linenc.explain.helpers import find_definitions, reached
from fzn_linenc.explain.sources import Sources
from fzn_linenc.flatzinc.model import (
    Annotation,
    Constraint,
    Model,
    Variable,
    plain_text,
    source_place,
    text_argument,
)
from fzn_linenc.flatzinc.places import Span
from fzn_linenc.integers import REPRESENTATIONS
from fzn_linenc.options import ENCODERS

_NOTE, _FORM = "linenc_encoder", "linenc_int_encoding"
_ADVICE = f"write it after a whole constraint in parentheses, as in (x + y <= 9) :: {_NOTE}(...)"

# No encoder of sums has a hand in these, though one may in the definitions of their operands.
_WITHOUT_SUMS = (
    r"(bool2int|bool_(not|and|or|xor|eq|ne|le|lt|clause)|array_bool_\w+|set_in|array_\w+_element"
    r"|linenc_(table|regular|mdd|inverse))(_reif)?"
)
_TOKEN = (
    rf'{_NOTE}\s*\(\s*"([\w-]*)"|"(?:[^"\\]|\\.)*+"|\b(?:predicate|function|test|ann|annotation)\b|[{{}};]'
)

Noted = list[tuple[Constraint | Variable, str]]


def objective_encoder(model: Model) -> str:
    """The one that the solve item asks for, if any."""
    name = text_argument(model.search, _NOTE)
    if name is not None:
        _check(_NOTE, name, None, ENCODERS)
    return name or ""


def place_encoders(model: Model) -> list[str]:
    """Annotate the sums inside annotated constraints too. Returns the warnings."""
    for variable in model.variables:
        if variable.annotations and (form := text_argument(variable.annotations, _FORM)) is not None:
            _check(_FORM, form, variable, REPRESENTATIONS)
    items: list[Constraint | Variable] = [*model.constraints, *model.variables]
    noted = [
        (item, name)
        for item in items
        if item.annotations and (name := text_argument(item.annotations, _NOTE)) is not None
    ]
    warnings = [*(_pass_down(model, noted) if noted else ()), *_dropped(model, noted)]
    if objective_encoder(model) and model.goal == "satisfy" and not model.goals:
        warnings.append(f"{_NOTE} on the solve item has no effect, as there is no objective")
    return warnings


def _pass_down(model: Model, noted: Noted) -> list[str]:
    definitions = find_definitions(model)
    groups: dict[tuple[str, Span | None], list[Constraint | Variable]] = {}
    for item, name in noted:
        groups.setdefault((name, _span(item)), []).append(item)
    inherited: dict[int, Annotation] = {}
    warnings = []
    for (name, _), items in groups.items():
        _check(_NOTE, name, items[0], ENCODERS)
        direct = [x for item in items for x in ([item] if isinstance(item, Variable) else item.variables())]
        below = [definitions[x] for x in reached(direct, definitions, set()) if x in definitions]
        sums = [definition for definition in below if "_lin_" in definition.name]
        for definition in sums:
            inherited.setdefault(id(definition), Annotation(_NOTE, (name,)))
        if not sums and all(isinstance(x, Variable) or re.fullmatch(_WITHOUT_SUMS, x.name) for x in items):
            warnings.append(f'{_NOTE}("{name}") has no effect on {items[0].describe()}, which holds no sum')
    for position, constraint in enumerate(model.constraints):
        if note := inherited.get(id(constraint)):  # it goes last, so that the constraint's own prevails
            model.constraints[position] = constraint._replace(annotations=(*constraint.annotations, note))
    return warnings


def _dropped(model: Model, noted: Noted) -> Iterator[str]:
    """Without paths, a note counts as arrived if any in the FlatZinc names its encoder."""
    paths = [text_argument(c.annotations, "mzn_path") for c in model.constraints if c.annotations]
    files = dict.fromkeys(path.partition("|")[0] for path in paths if path) or caller.model_files()
    sources = Sources()
    for file in [file for file in files if _NOTE in sources.text(file)]:
        arrived = {(name, _span(item)) for item, name in noted} | {(objective_encoder(model), None)}
        for name, first_line, line in _written("\n".join(sources.code(file))):
            spans = [span for other, span in arrived if other == name]
            if not any(span is None or first_line <= span.line <= line for span in spans):
                where = plain_text(str(Span(file, line, 1, line, 1)))
                yield f'{_NOTE}("{name}") at {where} has no effect, as MiniZinc dropped it; {_ADVICE}'


def _written(code: str) -> Iterator[tuple[str, int, int]]:
    """Each note outside a definition: its encoder, the first line of its item, and its own line."""
    depth = start = 0
    in_definition = False
    for token in re.finditer(_TOKEN, code):
        depth += (token[0] == "{") - (token[0] == "}")
        in_definition |= token[0].isalpha()
        if token[0] == ";" and not depth:
            start, in_definition = token.end(), False
        elif token[1] is not None and not in_definition:
            start = token.end() - len(code[start : token.end()].lstrip())
            yield token[1], code.count("\n", 0, start) + 1, code.count("\n", 0, token.start()) + 1


def _span(item: Constraint | Variable) -> Span | None:
    place = source_place(item.annotations)
    return place.span if place else None


def _check(note: str, name: str, item: Constraint | Variable | None, known: Collection[str]) -> None:
    if name not in known:
        where = item.describe() if item else "the solve item"
        raise InputError(f'{note}("{plain_text(name)}") on {where} must name one of {", ".join(known)}')
