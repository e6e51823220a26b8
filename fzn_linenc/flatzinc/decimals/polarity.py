"""Which side of each reified comparison the model relies on.

In "x <= 3 or y <= 3", nothing needs x > 3 when the first Boolean is false. Leaving that side out halves the
rows and avoids strict ones. The Boolean may then be false though its comparison holds, so it is set again,
with the gates that read it, before a solution is checked.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial

from fzn_linenc.flatzinc.continuous import is_true
from fzn_linenc.flatzinc.decimals.cases import as_gate, literal
from fzn_linenc.flatzinc.decimals.formulas import Formulas
from fzn_linenc.flatzinc.decimals.sums import Statement, Sum
from fzn_linenc.flatzinc.model import Model, Variable
from fzn_linenc.flatzinc.signatures import FLOAT_SIGNATURES

Gate = tuple[list[int], int]  # the last literal is true exactly when one of the others is


class Polarity:
    def __init__(self, model: Model, linear: list[Statement], scaled: list[Statement]) -> None:
        """`linear` are the statements that become rows, and `scaled` the others."""
        self.clauses = defaultdict[int, list[list[int]]](list)  # that always hold, by their literals
        self._sums = [
            each.linear for each in linear if each.linear and isinstance(each.linear.flag, Variable)
        ]
        self._gates: list[Gate] = []
        self._size = len(model.variables)
        operands = [*model.output_operands, model.objective]
        self._rigid = {x.number for x in operands if isinstance(x, Variable)}  # read as values
        self._rigid.update([x.number for each in scaled for x in each.source.variables()])
        for constraint in model.constraints:
            if gate := as_gate(constraint.name, constraint.args):
                self._note(*gate)
            elif constraint.name not in FLOAT_SIGNATURES:
                self._rigid.update([x.number for x in constraint.variables()])
        results = Counter([abs(out) for _, out in self._gates] + [literal(each.flag) for each in self._sums])
        self._rigid.update([result for result, count in results.items() if count > 1])
        self._gates = self._from_the_top()
        self._read = {abs(member) for members, _ in self._gates for member in members}
        self._needed = {*self.clauses, *self._rigid, *[-x for x in self._rigid]}
        for members, out in self._gates:
            for sign in 1, -1:
                self._needed.update([sign * member for member in members if sign * out in self._needed])

    def needs(self, flag: int) -> bool:
        """Whether anything relies on what this literal says when it is true."""
        return flag in self._needed

    def is_only_in_clauses(self, flag: int) -> bool:
        return not self.needs(-flag) and abs(flag) not in self._read

    def restorer(self, formulas: Formulas, more: list[Sum]) -> Callable[[list[int]], None]:
        """It sets the flags of `more` too."""

        def is_loose(flag: int) -> bool:
            return not (self.needs(flag) and self.needs(-flag))

        sums = [each for each in self._sums if is_loose(literal(each.flag))] + more
        return partial(
            _restore, formulas, sums, [gate for gate in reversed(self._gates) if is_loose(gate[1])]
        )

    def _note(self, members: list[int], out: int) -> None:
        if any(member > self._size for member in members):  # the constant true
            members, out = [out], literal(True)
        members = [member for member in members if abs(member) <= self._size]
        if abs(out) <= self._size:
            self._gates.append((members, out))
            return
        for clause in [members] if out > 0 else [[-member] for member in members]:
            for member in clause:
                self.clauses[member].append(clause)

    def _from_the_top(self) -> list[Gate]:
        """Each gate before those that it reads. The variables of the gates that cycles block become rigid."""
        waiting = defaultdict[int, list[Gate]](list)
        for gate in self._gates:
            waiting[abs(gate[1])].append(gate)
        readers = Counter([abs(member) for members, _ in self._gates for member in members])
        ordered = [gate for result in list(waiting) if not readers[result] for gate in waiting.pop(result)]
        for members, _ in ordered:
            for variable in map(abs, members):
                readers[variable] -= 1
                ordered += () if readers[variable] else waiting.pop(variable, ())
        for gates in waiting.values():
            self._rigid.update([abs(member) for members, out in gates for member in (*members, out)])
        return ordered


def _restore(formulas: Formulas, sums: list[Sum], gates: list[Gate], values: list[int]) -> None:
    """Each gate comes after those that it reads."""
    for weights, relation, constant, flag in sums:
        total = sum([weight * formulas.value(x, values) for x, weight in weights.items()])
        is_met = {"eq": total == constant, "ne": total != constant, "lt": total < constant}
        values[literal(flag)] = int(is_met.get(relation, total <= constant))
    for members, out in gates:
        values[abs(out)] = int(any(is_true(member, values) for member in members) == (out > 0))
