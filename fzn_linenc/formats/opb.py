"""OPB, the pseudo-Boolean competition's format, with negated literals and products."""

import re
from collections.abc import Iterator

from fzn_linenc.errors import InputError
from fzn_linenc.flatzinc.model import Model, Operand, OutputShape, Variable
from fzn_linenc.formats.booleans import BooleanModel, Sum, add_term, check_count
from fzn_linenc.formats.numbers import integer, quoted

_TOKEN = re.compile(r"[<>]?=|;|\w+:|[-+]?[^\s;=<>+-]+|\S")
_LITERAL = re.compile(r"~?[A-Za-z_][\w\[\]{}^]*", re.ASCII)
_RELATIONS = (">=", "<=", "=")


def parse(text: str) -> Model:
    """Each variable is an output. The header's count of them adds any of x1, x2, ... that nothing reads."""
    header = re.match(r"\s*\*\s*#variable=\s*(\d+)\s*#constraint=\s*(\d+)", text)
    count, promised = [integer(word, 1) for word in header.groups()] if header else (0, 0)
    check_count(count, 1)
    reader, constraints = _Reader(), 0
    for line, words in _statements(text):
        if words[0] in ("min:", "max:") and reader.model.goal == "satisfy":
            reader.model.optimise(words[0] == "min:", reader.sum(words[1:], line), line)
        elif words[0] == "soft:" or words[0].startswith("["):
            raise InputError("soft constraints are not supported; write them as an objective", line)
        elif len(words) >= 2 and words[-2] in _RELATIONS:
            reader.constrain(reader.sum(words[:-2], line), words[-2], integer(words[-1], line), line)
            constraints += 1
        else:
            raise InputError("expected a constraint such as `+1 x1 -2 x2 >= 0 ;`, or one objective", line)
    if constraints < promised:
        raise InputError(
            f"there are {constraints} of the header's {promised} constraints; the file may be cut short"
        )
    return reader.finished(count)


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each with the line on which it begins."""
    start, words = 0, list[str]()
    for line, content in enumerate(text.split("\n"), 1):
        for word in _TOKEN.findall(re.sub(r"(^|;)\s*\*.*", r"\1", content) if "*" in content else content):
            start = start if words else line
            if word != ";":
                words.append(word)
            elif words:
                yield start, words
                words = []
    if words:
        raise InputError("this does not end in `;`; the file may be cut short", start)


class _Reader:
    def __init__(self) -> None:
        self.model = BooleanModel()
        self._flags: dict[str, Variable] = {}
        self._clauses: dict[frozenset[str], Variable] = {}  # that say that a product is 0

    def sum(self, words: list[str], line: int) -> Sum:
        terms: list[tuple[int, list[str]]] = []
        for word in words:
            if terms and _LITERAL.fullmatch(word):
                terms[-1][1].append(word)
            elif word[0] in "+-0123456789":
                terms.append((integer(word, line), []))
            else:
                raise InputError(f"expected a term such as `+2 x1`, not {quoted(word)}", line)
        total = Sum()
        for weight, literals in terms:
            if not literals:
                raise InputError(f"the coefficient {weight} has no variable", line)
            add_term(total, weight, *self._product(literals, line))
        return total

    def constrain(self, total: Sum, relation: str, bound: int, line: int) -> None:
        bound -= total.pop(True, 0)
        flags, weights = list(total), list(total.values())
        if relation == ">=":
            weights, bound = [-weight for weight in weights], -bound
        excess = sum([weight for weight in weights if weight > 0]) - bound
        if relation != "=" and 0 < excess <= min(map(abs, weights), default=0):
            positive = [flag for flag, weight in zip(flags, weights) if weight < 0]
            negative = [flag for flag, weight in zip(flags, weights) if weight > 0]
            self.model.post(line, "bool_clause", positive, negative)
        else:
            self.model.post(line, "bool_lin_eq" if relation == "=" else "bool_lin_le", weights, flags, bound)

    def finished(self, count: int) -> Model:
        if all(re.fullmatch(r"x[1-9]\d*", name) for name in self._flags):
            for number in range(1, count + 1):
                self._flag(f"x{number}")
        names = sorted(self._flags, key=lambda name: (len(name), name))
        self.model.output_shapes = [OutputShape(name, True, None) for name in names]
        self.model.output_operands = [self._flags[name] for name in names]
        return self.model

    def _product(self, literals: list[str], line: int) -> tuple[Operand, bool]:
        """A Boolean, and whether the product is its negation."""
        if len(literals) == 1:
            return self._flag(literals[0].removeprefix("~")), literals[0].startswith("~")
        if (key := frozenset(literals)) not in self._clauses:
            negated = [self._flag(literal[1:]) for literal in literals if literal.startswith("~")]
            plain = [self._flag(literal) for literal in literals if not literal.startswith("~")]
            self._clauses[key] = self.model.truth_of_clause(negated, plain, line)
        return self._clauses[key], True

    def _flag(self, name: str) -> Variable:
        if name not in self._flags:
            self._flags[name] = self.model.new_flag(name)
        return self._flags[name]
