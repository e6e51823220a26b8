"""The same diagram as MDD, with each node a chain of six-clause if-then-else gates (Eén and Sörensson).

Taking a step never helps, so a gate's "then" input implies its "else" input. We use that to
shorten the clause `gate -> then or else` to `gate -> else`, which domain consistency needs.

Size: O(n d a0). Propagation: domain consistent.
In the paper: Section 4.3.
"""

from collections.abc import Sequence

from fzn_linenc.linear.encoders.mdd import Mdd


class MddIte(Mdd):
    name = "mdd-ite"
    clauses_per_edge = 6

    def new_nodes(self, literals: Sequence[int], rows: list[tuple[int, ...]]) -> list[int]:
        return [self._chain(literals, children) for children in rows]

    def _chain(self, literals: Sequence[int], children: tuple[int, ...]) -> int:
        """The highest step is tested first, so that a true node makes every gate of its chain true."""
        gate = children[0]
        for literal, before, child in zip(literals, children, children[1:]):
            if child != before:
                gate = self._gate(literal, child, gate)
        return gate

    def _gate(self, test: int, then: int, otherwise: int) -> int:
        gate, add = self.formula.new_literal(), self.formula.add
        add(-gate, -test, then)
        add(-gate, test, otherwise)
        add(-gate, otherwise)
        add(gate, -test, -then)
        add(gate, test, -otherwise)
        add(gate, -then, -otherwise)
        return gate
