"""A reader that falls behind gets the best solution, and not a queue of old ones."""

import os

import pytest

from fzn_linenc.cli.printer import Printer
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.run.outcome import Outcome
from fzn_linenc.search.events import Solution, Started


class Timed(Outcome):
    elapsed = 0.0


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ({"time_limit": 1000}, [[9, 8], [6], [4]]),
        ({"time_limit": 1000, "solutions": 0}, [[9, 8, 7, 6], [5], [4]]),
        ({}, [[9, 8, 7, 6], [5], [4]]),
    ],
)
def test_only_a_run_with_a_time_limit_passes_over_solutions(options, shown):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with open(reading, "rb", buffering=0) as reader, open(writing, "w") as writer:
        outcome = Timed(Options(intermediate=True, **options), Printer(writer), 0)
        model = read_model(b"var 0..9: x :: output_var; solve minimize x;")
        outcome.take(Started(model.output_shapes, 1))

        def find(cost, seconds):
            outcome.elapsed = seconds
            outcome.take(Solution([cost], cost, "kernel"))

        def read():
            return [int(line[4:-1]) for line in (reader.read(999) or b"").split(b"\n") if b"=" in line]

        for cost, seconds in ((9, 0), (8, 0.1), (7, 0.5), (6, 0.6)):
            find(cost, seconds)
        seen = [read()]
        outcome.show_latest()
        find(5, 0.7)
        seen.append(read())
        find(4, 0.8)
        outcome.close()
        assert [*seen, read()] == shown
