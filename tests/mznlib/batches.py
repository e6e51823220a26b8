"""Many small problems in one model, so that they share a run of the compiler.

The model has a variable `focus`. Every problem but the one in focus is held at one of its solutions,
so the model has as many solutions as the problems have in all, and not their product.
"""

from typing import NamedTuple

from tests.mznlib.arguments import TYPED_NOTHINGS, Writer, text, value

MOST_ASSIGNMENTS = 20
_TRIES = 400

# Where the call stands, and which values of b go with its truth.
POSITIONS = {
    "root": ("{call}", lambda holds: [()] * holds),
    "negated": ("not ({call})", lambda holds: [()] * (not holds)),
    "reified": ("{b} <-> ({call})", lambda holds: [(int(holds),)]),
    "both ways": ("({b} -> ({call})) /\\ ({b} \\/ not ({call}))", lambda holds: [(int(holds),)]),
    "implied": ("{b} -> ({call})", lambda holds: [(0,), (1,)][: 1 + holds]),
}


class Problem(NamedTuple):
    declarations: str
    constraint: str
    shown: list  # integer expressions
    solutions: list  # their values


def problem(case, position, random, n, first, wide=False):
    """A call whose domains lie around an assignment that satisfies it, if one turns up."""
    writer = Writer(random, n, first, wide)
    args = case.arguments(writer)

    def holds(assignment):
        return bool(case.meaning(*[value(arg, assignment) for arg in args]))

    wanted = position != "negated" or random.random() < 0.5
    samples = (writer.sample() for _ in range(_TRIES))
    writer.narrow(next((s for s in samples if holds(s) == wanted), writer.sample()), MOST_ASSIGNMENTS)

    free = [x for x in writer.variables if len(x.values) > 1]
    template, switches = POSITIONS[position]
    b = [f"b{random.getrandbits(32)}"] * ("{b}" in template)
    texts = list(map(text, args))
    call = case.call.format(*texts) if "{" in case.call else f"{case.call}({', '.join(texts)})"
    return Problem(
        " ".join([x.declaration() for x in free] + [f"var bool: {name};" for name in b]),
        template.format(call=call, b="".join(b)),
        [x.shown() for x in free] + b,
        [
            (*[x.code(assignment[x]) for x in free], *switch)
            for assignment in writer.assignments()
            for switch in switches(holds(assignment))
        ],
    )


def model(problems):
    lines = ['include "globals.mzn";', f"var 0..{len(problems)}: focus;", TYPED_NOTHINGS]
    lines += [f"{p.declarations} constraint {p.constraint};" for p in problems]
    for number, p in enumerate(problems, 1):
        for held in p.solutions[:1]:
            lines += [f"constraint focus != {number} -> {x} = {code};" for x, code in zip(p.shown, held)]
    shown = ["focus", *[x for p in problems for x in p.shown]]
    lines.append(f"array [1..{len(shown)}] of var int: shown;")
    lines += [f"constraint shown[{i}] = {x};" for i, x in enumerate(shown, 1)]
    return "\n".join([*lines, "output [show(shown)];", ""])


def assert_solutions(problems, rows):
    """`rows` are the values of `shown` in every solution of the model."""
    start = 1
    for number, p in enumerate(problems, 1):
        found = [tuple(row[start : start + len(p.shown)]) for row in rows if row[0] == number]
        assert sorted(found) == sorted(p.solutions), f"{p.declarations} constraint {p.constraint};"
        start += len(p.shown)
