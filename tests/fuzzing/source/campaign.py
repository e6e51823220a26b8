"""Examines a range of seeds from source."""

from contextlib import nullcontext

from tests.fuzzing.campaign import Campaign
from tests.fuzzing.sandbox import Sandbox
from tests.fuzzing.source.judge import examine, examine_seed
from tests.fuzzing.source.models import Drawing

_TRIES = 120  # at shrinking, each with a run of the compiler


class SourceCampaign(Campaign):
    def _sandbox(self):
        return Sandbox(nullcontext)

    def _examine(self, sandbox, seed):
        return sandbox.call(examine_seed, seed)

    def _shrunk(self, sandbox, seed, finding):
        model = Drawing(seed).model()
        candidates = model.simpler()
        for _ in range(_TRIES if self._shrinks and "hang" not in finding.fault else 0):
            if candidate := next(candidates, None):
                other = sandbox.call(examine, candidate)
                if other.fault == finding.fault:
                    model, finding, candidates = candidate, other, candidate.simpler()
        flags = f"-O{model.level}" + f" --float-step {model.step}" * bool(model.step)
        notes = [f"--source 1 --seed {seed}", f"flags: {flags}", finding.fault, *finding.detail.splitlines()]
        return "".join([f"% {note}\n" for note in notes]) + model.text()
