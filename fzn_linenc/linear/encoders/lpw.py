"""The local polynomial watchdog: for each step, a watchdog on the room that it leaves the other terms.

With `--sorter totalizer` this is Bailleux, Boufkhad and Roussel's encoding, and with networks
Manthey's. Watchdogs share the merges that they have in common.

Size: n d times that of SN-Tare. Propagation: domain consistent.
In the paper: Section 4.2.
"""

from collections.abc import Sequence

from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.encoders.sn import SnTare
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, total
from fzn_linenc.sat.formula import Escape


class LocalWatchdog(Encoder):
    name = "lpw"

    @classmethod
    def estimate(cls, shapes: Sequence[Heights], limit: int, settings: Settings) -> int:
        return sum(map(len, shapes)) * SnTare.estimate(shapes, limit, _in_binary(settings))

    def at_most(self, bound: int, unless: Escape = ()) -> None:
        for position, term in enumerate(self.terms):
            others = self.terms[:position] + self.terms[position + 1 :]
            watchdog, reach = SnTare(self.formula, others, bound, _in_binary(self.settings)), total(others)
            for height, literal in zip(*term):
                if height > bound:
                    self.formula.add(-literal, *unless)
                    break
                if height + reach > bound:
                    watchdog.at_most(bound - height, (-literal, *unless))


def _in_binary(settings: Settings) -> Settings:
    return settings._replace(base=settings.base or 2)
