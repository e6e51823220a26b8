from pathlib import Path

import pytest

from fzn_linenc.cli.printer import Printer
from fzn_linenc.errors import InputError
from fzn_linenc.options import Options
from fzn_linenc.run.jobs import perform
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.run.protocol import Job

FILES = Path(__file__).parent / "files"


class Performance(Printer):
    """A worker's whole job on a file of some format, in this process."""

    def __init__(self, text, kind, **options):
        super().__init__(None)
        self.rows, self._outcome = [], Outcome(Options(**options), self, 0)
        perform(Job(f"file.{kind}", text.encode(), self._outcome.options), self)
        self._outcome.close()
        self.verdict, self.objective = self._outcome.verdict, self._outcome.objective_of(self._outcome.best)

    def send(self, event):
        self._outcome.take(event)

    def receive(self):
        return []

    def solution(self, outcome, solution):
        self.rows.append(solution.row)


def refusal(text, kind):
    with pytest.raises(InputError) as caught:
        Performance(text, kind)
    return caught.value.located("file")
