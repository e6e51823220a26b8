"""What the kernel leaves to the formula, that its runs repeat, and that they can be stopped."""

import os
import signal
import subprocess
from contextlib import nullcontext

import pytest

from fzn_linenc.search.events import Note
from fzn_linenc.thresholds import overridden
from tests.cli.test_command import assert_all_end, children
from tests.fuzzing.sandbox import Sandbox
from tests.kernel.models import project_text, queens, tour
from tests.support import COMMAND, Run, in_enough_time, linenc, pigeonhole, statistics

ALONE = ("--strategy", "kernel")


def log(run):
    return "\n".join(event.text for event in run.events if isinstance(event, Note))


@pytest.mark.parametrize(
    ("top", "constraint", "least", "reason"),
    [
        (10**15, f"int_lin_le([-3,-2],[x,y],{-(3 * 10**14 + 2 * 10**15)})", 10**14, "values are too large"),
        (10**10, f"int_lin_le([{-(10**12)},{1 - 10**12}],[x,y],{-(10**22)})", 1, "a sum could overflow"),
    ],
)
def test_what_could_overflow_is_solved_on_the_formula(top, constraint, least, reason):
    text = f"var 0..{top}: x; var 0..{top}: y; constraint {constraint};"
    text += "constraint int_ne(x,y); solve minimize x;"
    run = Run(text, strategy="kernel", verbose=True)
    assert (run.verdict, run.costs[-1]) == ("complete", least) and reason in log(run)


@pytest.mark.parametrize(
    "limits", [{"most_kernel_clauses": 5}, {"creeping_from": -1, "longest_propagation": -(10**6)}]
)
def test_the_formula_takes_over_when_the_kernel_declines_or_gives_up(limits):
    text, optimum = tour(0, 6)
    # Clauses alone never creep. The sum holds in each of the four solutions.
    summed = queens(6).replace("solve", "constraint int_lin_le([1,1,1],[q0,q1,q2],12); solve")
    with overridden(**limits):
        best = Run(text, strategy="kernel", statistics=True)
        every = Run(summed, strategy="kernel", statistics=True, all_solutions=True)
    assert (best.verdict, best.costs[-1]) == ("complete", optimum)
    assert (every.verdict, len(every.rows), len(set(every.rows))) == ("complete", 4, 4)
    assert best.statistics["satClauses"] and every.statistics["satClauses"]


@pytest.mark.parametrize("strategy", ["kernel", "lns"])
def test_runs_repeat_exactly(strategy, write):
    model = write(project_text(1, 10))

    def outcome(hash_seed):
        done = linenc(
            "-i",
            "-s",
            "-r",
            3,
            "--strategy",
            strategy,
            model,
            env={**os.environ, "PYTHONHASHSEED": hash_seed},
        )
        assert int(statistics(done.stdout)["failures"]) > 100
        return [line for line in done.stdout.splitlines() if "Time" not in line and "Mem" not in line]

    assert outcome("1") == outcome("2")


def test_the_time_limit(write):
    def attempt(seconds):
        done = linenc(*ALONE, "-t", 1000 * seconds, write(pigeonhole(30)))
        return (done.returncode, done.stdout) == (0, "objective = 31;\n----------\n")

    assert in_enough_time(attempt)


def test_ctrl_c(write):
    words = [COMMAND, *ALONE, "-i", write(pigeonhole(30))]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        assert process.stdout.readline() == "objective = 31;\n"
        workers = children(process.pid)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == ("----------\n", 0)
    assert_all_end(workers)


def test_the_memory_limit(write):
    """The coefficients of this cycle allow no leap, so the trail grows."""
    text = f"var 0..{10**9}: x; var 0..{10**9}: y; constraint int_lin_le([{10**8 + 1},{-(10**8)}],[x,y],-1);"
    text += f"constraint int_lin_le([{-(10**8)},{10**8 - 1}],[x,y],{-(10**8)}); solve satisfy;"
    done = linenc(*ALONE, "-v", "--memory-limit", 100, write(text))
    assert "loaded the kernel" in done.stderr and "memory limit of 100 MB" in done.stderr
    assert done.stdout == "=====UNKNOWN=====\n"


def test_bounds_that_creep_through_unequal_coefficients_still_reach_the_optimum():
    top = 1 << 32
    run = Run(
        f"var 0..{top}: a; var -{top}..{top}: b; var -20..{top}: c :: output_var;"
        "constraint int_lin_eq([20,1,-1],[b,a,c],0); solve maximize c;"
    )
    assert (run.verdict, run.rows[-1]) == ("complete", (top,))


def outcome(text):
    run = Run(text)
    return run.verdict, run.costs[-1]


def test_a_conflict_after_a_long_creep_does_not_hang():
    """It would, with a scan of the trail for each past bound. The last assumed bounds are 2^62."""
    lines = [f"var 0..{2**64}: x;", "var 0..3: y;", "var int: z;", f"var -20..{2**64 + 105028}: total;"]
    lines += ["constraint int_lin_eq([1,20,1,-1],[y,z,x,total],0);", "solve maximize total;\n"]
    with Sandbox(nullcontext) as sandbox:
        verdict, cost = sandbox.call(outcome, "\n".join(lines))
    assert cost == -(2**62) and verdict != "complete"
