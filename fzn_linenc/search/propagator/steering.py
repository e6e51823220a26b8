"""What the external propagator needs between the SAT solver's calls: encodings of busy sums, and restarts."""

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.flatzinc.annotations import Restarts
from fzn_linenc.sat.engine import Engine
from fzn_linenc.search.propagator.branching import Brancher
from fzn_linenc.search.propagator.callbacks import Callbacks
from fzn_linenc.search.propagator.lazy_sums import LazySums
from fzn_linenc.thresholds import LIMITS


class Steering:
    """Connects the lazy sums of an encoding, and any brancher, to an engine."""

    def __init__(
        self, engine: Engine, encoding: Encoding, brancher: Brancher | None, restarts: Restarts | None
    ) -> None:
        assert engine.takes_propagator
        self._engine, self._encoding, self._restarts = engine, encoding, restarts
        self._run, self._run_started = 1, 0  # under those restarts: its number, and the conflicts before it
        self.sums = LazySums(encoding.linear.lazy_sums)
        self.callbacks = Callbacks(self.sums)
        self.callbacks.brancher = brancher
        if restarts:
            engine.never_restart()
        encoding.formula.flush()
        engine.connect(self.callbacks)
        engine.observe(brancher.literals() if brancher else ())

    def prepare_sums(self, percent: int) -> int | None:
        """Observe any new sums and bounds. Returns the conflicts after which to look for busy sums again."""
        if not self._encoding.linear.allowance.lazy:
            return None
        self._encoding.formula.flush()
        self._engine.observe(self.sums.refresh())
        return max(1, min(LIMITS.conflicts_between_decompositions, percent * 5))

    def until_restart(self, conflicts: int) -> int | None:
        """Each call starts from the root, so the end of a call is a restart."""
        while self._restarts and (cutoff := self._restarts.cutoff(self._run)):
            if (left := self._run_started + cutoff - conflicts) > 0:
                return left
            self._run, self._run_started = self._run + 1, conflicts
        return None

    def counters(self) -> dict[str, int]:
        return {"restarts": self._run - 1} if self._restarts else {}
