"""A worker's whole job in this process, and the models that the tests share."""

from pathlib import Path

from fzn_linenc.options import Options
from fzn_linenc.run.protocol import Job
from fzn_linenc.run.worker import perform
from fzn_linenc.search.events import Comments, Note

MODELS = Path(__file__).parent / "models"


class Performance:
    def __init__(self, text, **options):
        self.events = []
        perform(Job("model.fzn", text.encode(), Options(**options), "", True), self)
        self.comments = {event.topic: event.lines for event in self.events if isinstance(event, Comments)}
        self.warnings = [event.text for event in self.events if isinstance(event, Note) and event.is_warning]

    def send(self, event):
        self.events.append(event)

    def receive(self):
        return []


def comments(done):
    return [line[2:] for line in done.stdout.split("\n") if line.startswith("% ")]
