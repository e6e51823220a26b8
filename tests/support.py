"""Ways to run linenc, in this process or as users do."""

import os
import re
import subprocess
import sys
from pathlib import Path

from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.options import Options
from fzn_linenc.search.driver import Search
from fzn_linenc.search.events import Bound, Solution, Statistics
from fzn_linenc.search.task import Task

ROOT = Path(__file__).parent.parent
COMMAND = str(Path(sys.executable).parent / "fzn-linenc")
MINIZINC = os.environ.get("MINIZINC", "minizinc")

# Its optimum, 17, is found at once. The proof is that 10^30 + 57 is prime, which no search will finish.
ENDLESS = f"""
var 2..{10**29}: x; var 2..{10**15}: y; var int: product;
var bool: is_factored; var 0..1: gain; var 16..17: objective :: output_var;
constraint int_times(x,y,product); constraint int_eq_reif(product,{10**30 + 57},is_factored);
constraint bool2int(is_factored,gain); constraint int_plus(objective,gain,17);
solve minimize objective;
"""


class Run:
    """A search in this process, which is quick enough for thousands of models."""

    def __init__(self, text, **options):
        self.events = []
        model = read_model(text.encode(), float_step=options.get("float_step", ""))
        self.verdict = Search(Task(model, Options(**options), self)).run()
        self.solutions = [event for event in self.events if isinstance(event, Solution)]
        self.rows = [tuple(solution.row) for solution in self.solutions]
        self.costs = [solution.cost for solution in self.solutions]
        self.bounds = [event.cost for event in self.events if isinstance(event, Bound)]

    @property
    def statistics(self):
        return [event for event in self.events if isinstance(event, Statistics)][-1].entries

    def send(self, event):
        self.events.append(event)

    def receive(self):
        return []


def call(*words, **details):
    """A run that survives the death of a worker has still found a fault."""
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120, **details)
    assert not re.search("a worker died|internal error", done.stderr), done.stderr
    return done


def linenc(*words, **details):
    return call(COMMAND, *words, **details)


def minizinc(*words, solver="linenc", **details):
    return call(MINIZINC, "--solver", solver, *words, **details)


def gecode(*words):
    """Debian's Gecode, on the standard decompositions."""
    return call("minizinc", "--solver", "gecode", "-G", "std", *words)


def in_enough_time(attempt):
    """Give `attempt` a longer and longer limit, in seconds, until it succeeds. No machine is too slow."""
    return any(map(attempt, (1, 3, 9, 27, 60)))


def solution_texts(output):
    return [re.sub(r"(?m)^%.*\n", "", text) for text in output.split("----------\n")[:-1]]


def statistics(output):
    return dict(re.findall(r"%%%mzn-stat: (\w+)=(.*)", output))


def assert_refused(done, *phrases):
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1, done.stderr
    assert "Traceback" not in done.stderr and "internal error" not in done.stderr
    assert "=====" not in done.stdout
    for phrase in phrases:
        assert phrase in done.stderr


def pigeonhole(holes):
    """FlatZinc whose optimum is found at once, but is hard to prove by clauses."""
    pigeons = range(holes + 1)
    lines = [f"var 1..{holes + 1}: p{i};" for i in pigeons]
    lines.append(f"var 1..{holes + 1}: objective :: output_var;")
    lines += [f"constraint int_ne(p{i},p{j});" for i in pigeons for j in range(i)]
    lines += [f"constraint int_le(p{i},objective);" for i in pigeons]
    return "\n".join([*lines, "solve minimize objective;\n"])
