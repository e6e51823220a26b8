"""The command: its flags, its limits, and how it ends."""

import os
import signal
import subprocess
import time
from pathlib import Path
from random import Random

import pytest

from tests.fuzzing.random_models import LayeredModel
from tests.kernel.models import listed
from tests.search.test_propagator import knapsack
from tests.support import (
    COMMAND,
    ENDLESS,
    Run,
    assert_refused,
    in_enough_time,
    linenc,
    solution_texts,
    statistics,
)

PAIRS = "var 1..3: x :: output_var; var 1..3: y :: output_var; constraint int_lt(x,y); solve satisfy;"
TIES = (
    "var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..4: z;"
    "constraint int_plus(x,y,z); solve :: int_search([x,y],input_order,indomain_min,complete) maximize z;"
)


@pytest.mark.parametrize(
    ("text", "flags", "count", "complete"),
    [
        (PAIRS, [], 1, False),
        (PAIRS, ["-a"], 3, True),
        (PAIRS, ["-n", 0], 3, True),
        (PAIRS, ["-a", "-n", 2], 2, False),
        (PAIRS, ["-a", "-n", 1], 1, False),
        (PAIRS, ["-n", 5, "-f", "-r", 2**64 - 1], 3, True),
        (PAIRS, ["-a", "-p", 3], 3, True),
        (TIES, [], 1, True),
        (TIES, ["-a-o"], 3, True),
        (TIES, ["-a-o", "-p", 2], 3, True),
        (TIES, ["-n-o", 0], 3, True),
        (TIES, ["-n-o", 2], 2, False),
        (TIES, ["-i", "--fixed-search"], 5, True),
        (TIES, ["-a", "--fixed-search"], 5, True),
        (TIES, ["-n", 2, "--fixed-search"], 2, False),
    ],
)
def test_how_many_solutions(text, flags, count, complete, write):
    done = linenc(*flags, write(text))
    assert (done.returncode, done.stderr) == (0, "")
    assert len(set(solution_texts(done.stdout))) == len(solution_texts(done.stdout)) == count
    assert done.stdout.endswith("==========\n" if complete else "----------\n")


def test_help_and_version():
    assert "--encoder" in linenc("--help").stdout
    assert linenc("--version").stdout.startswith("linenc 0.")


@pytest.mark.parametrize(
    "flags",
    [
        ["--encoder", "best"],
        ["-t", "soon"],
        ["-p", "-1"],
        ["--base", 1],
        ["--without", "luck"],
        ["--proof", "p"],
        ["--sat-solver", "none"],
        ["--wrong"],
    ],
)
def test_bad_flags_are_refused(flags, write):
    assert_refused(linenc(*flags, write(PAIRS)), "none" if "none" in flags else flags[0])


def test_an_unknown_flag_is_blamed_alone(write):
    done = linenc("--encodr", "mdd", write(PAIRS))
    assert_refused(done, "unknown option --encodr", "did you mean --encoder?")
    assert "model.fzn" not in done.stderr


def test_fixed_search_needs_an_engine_with_propagators(write):
    assert_refused(linenc("--fixed-search", "--sat-solver", "glucose4", write(TIES)), "cadical")


def test_statistics_and_progress(write):
    text, _, optimum = knapsack(3)
    done = linenc("-i", "-s", "-v", "--encoder", "mdd", write(text))
    for block in done.stdout.split("----------\n")[:-1]:
        entries = statistics(block)
        assert int(entries["objective"]) <= optimum <= int(entries["objectiveBound"])
    totals = statistics(done.stdout)
    assert totals["objective"] == totals["objectiveBound"] == str(optimum)
    assert int(totals["mddClauses"]) > 0 and totals["satSolver"].startswith('"')
    rows = [line.split() for line in done.stderr.splitlines()]
    assert ["time", "best", "bound", "gap", "strategy"] in rows
    assert rows[-1][1:4] == [str(optimum), str(optimum), "0.0%"]


@pytest.mark.parametrize("without", ["", "kernel"])
def test_runs_repeat_exactly(without, write):
    random, names = Random(0), [f"x{i}" for i in range(80)]
    rows = [[random.randint(1, 99) for _ in names] for _ in range(7)]
    lines = [f"var 0..3: {x} :: output_var;" for x in names] + ["var int: gain;"]
    lines += [f"constraint int_lin_le({row},{listed(names)},3000);" for row in rows[1:]]
    lines += [f"constraint int_lin_eq({[*rows[0], -1]},{listed([*names, 'gain'])},0); solve maximize gain;"]
    words = "-n", 3, "-r", 7, "--without", without, write("\n".join(lines))
    first, second = (linenc(*words, env={**os.environ, "PYTHONHASHSEED": seed}).stdout for seed in "12")
    assert first == second and first.count("----------") > 2


def test_a_portfolio_matches_brute_force(write):
    for seed in range(6):
        model = LayeredModel(seed, optimise=True)
        done = linenc("-p", 2 + 4 * (seed == 0), "-i", "-s", write(model.text()))
        costs = [
            model.sense * int(statistics(block)["objective"])
            for block in done.stdout.split("----------\n")[:-1]
        ]
        assert costs == sorted(set(costs), reverse=True)
        assert costs[-1:] == list(model.optimum() or ())[:1]
        assert done.stdout.endswith("==========\n" if costs else "=====UNSATISFIABLE=====\n")


def test_a_feasible_warm_start_comes_first():
    text, feasible, _ = knapsack(4)
    for hint in feasible[len(feasible) // 2], feasible[-1]:
        start = f"solve :: warm_start_array([warm_start([x0,x1,x2,x3,x4,x5,x6],{list(hint)})])"
        assert Run(text.replace("solve", start)).rows[0] == hint
    clashing = "solve :: warm_start([x0,x1,x2,x3,x4,x5,x6],[2,2,2,2,2,2,9])"
    assert Run(text.replace("solve", clashing)).verdict == "complete"


class TestUnboundedVariables:
    def test_bounds_widen_until_there_is_a_solution(self, write):
        done = linenc(write("var int: x :: output_var; constraint int_mod(x,100003,100000); solve satisfy;"))
        assert int(done.stdout.split()[2][:-1]) % 100003 == 100000
        assert "no bounds for x" in done.stderr

    @pytest.mark.parametrize(
        "text",
        [
            "var int: x :: output_var; solve minimize x;",
            "var int: x; var int: y; constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;",
        ],
    )
    def test_nothing_is_claimed_that_rests_on_assumed_bounds(self, text, write):
        done = linenc(write(text))
        assert "==========" not in done.stdout and "UNSATISFIABLE" not in done.stdout
        assert "nothing is proved" in done.stderr

    def test_the_objective_can_bound_the_rest(self):
        text = "var int: x; var int: y; constraint int_le(5,x); constraint int_times(x,x,y);"
        text += "constraint int_ne(y,25); solve minimize y;"
        run = Run(text)
        assert (run.verdict, run.costs[-1]) == ("complete", 36)


class TestSize:
    def test_a_sum_of_100000_terms(self, write):
        names = [f"x{i}" for i in range(100_000)]
        text = "".join(f"var 0..1: {name};\n" for name in names)
        text += f"constraint int_lin_eq([{'1,' * 99_999}1],[{','.join(names)}],2);\nsolve satisfy;\n"
        assert linenc(write(text)).stdout == "----------\n"

    def test_a_long_chain_of_definitions(self):
        lines = [
            f"var 0..9000: s{i};\nconstraint int_lin_eq([1,-1],[s{i},s{i - 1}],1);" for i in range(1, 5001)
        ]
        assert Run("\n".join(["var 0..9000: s0;", *lines, "solve maximize s5000;"])).costs[-1] == -9000

    def test_domains_of_a_trillion(self):
        text = "".join(f"var 0..{10**12}: {name} :: output_var;" for name in "xyz")
        text += "constraint int_lin_eq([3,5,-1],[x,y,z],0); constraint int_lt(y,x);"
        text += f"constraint int_le({10**11},y); solve minimize z;"
        run = Run(text)
        assert (run.verdict, run.rows[-1]) == ("complete", (10**11 + 1, 10**11, 8 * 10**11 + 3))

    def test_slowly_converging_bounds(self):
        text = f"var 0..{10**12}: x; var 0..{10**12}: y;"
        text += "constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;"
        assert Run(text).verdict == "unsatisfiable"

    @pytest.mark.parametrize("flags", [["--encoder", "mdd"], ["--int-encoding", "order"]])
    def test_a_forced_encoding_that_cannot_fit_is_refused(self, flags, write):
        text = "".join(f"var 0..{10**12}: {name};\n" for name in "xyz")
        text += f'constraint int_lin_le([3,5,7],[x,y,z],{10**12}) :: mzn_constraint_name("budget");'
        text += "\nsolve satisfy;"
        assert_refused(
            linenc(*flags, write(text)), '"budget"', "line 4", "adder" if "mdd" in flags else "--int-encoding"
        )

    def test_the_refusal_follows_the_memory_limit(self, write):
        text = "".join(f"var 0..50: x{i};\n" for i in range(30))
        names = ",".join(f"x{i}" for i in range(30))
        text += f"constraint int_lin_le({list(range(101, 131))},[{names}],70000);\nsolve satisfy;"
        assert_refused(
            linenc("--encoder", "support", "--memory-limit", 500, write(text)), "support", "500 MB", "adder"
        )


def children(pid):
    while True:
        tasks = list(Path(f"/proc/{pid}/task").iterdir())
        try:
            return [int(child) for task in tasks for child in (task / "children").read_text().split()]
        except (FileNotFoundError, ProcessLookupError):
            if all(task.exists() for task in tasks):  # else a thread has ended, and another has its children
                raise


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def assert_all_end(pids):
    deadline = time.monotonic() + 20
    while any(map(is_running, pids)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert pids and not any(map(is_running, pids))


class TestStopping:
    """Each run is stopped once its best solution is known, and long before it could be proved."""

    BEST = "objective = 17;\n----------\n"

    @pytest.fixture
    def start(self, write):
        def started(*flags):
            process = subprocess.Popen(
                [COMMAND, "-v", *map(str, flags), write(ENDLESS)],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
            runs.append(process)
            assert any(line.split()[1] == "17" for line in process.stderr)
            return process, children(process.pid)

        runs = []
        yield started
        for process in runs:
            process.kill()

    def test_ctrl_c_does_not_disturb_a_worker(self, start):
        process, workers = start()
        for _ in range(20):
            os.kill(workers[0], signal.SIGINT)
            time.sleep(0.01)
        process.terminate()
        output, errors = process.communicate(timeout=20)
        assert (output, process.returncode) == (self.BEST, 0) and "error" not in errors

    @pytest.mark.parametrize("send", [os.kill, os.killpg])
    @pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
    def test_a_signal_prints_the_best_solution(self, start, number, send):
        process, workers = start()
        send(process.pid, number)
        output, errors = process.communicate(timeout=20)
        assert (output, process.returncode) == (self.BEST, 0) and "Traceback" not in errors
        assert_all_end(workers)

    def test_the_time_limit_prints_the_best_solution(self, write):
        def attempt(seconds):
            done = linenc("-t", 1000 * seconds, write(ENDLESS))
            assert done.stdout in (self.BEST, "=====UNKNOWN=====\n") and done.returncode == 0
            return done.stdout == self.BEST

        assert in_enough_time(attempt)

    def test_the_time_limit_ends_a_wait_for_input(self):
        with subprocess.Popen(
            [COMMAND, "-t", "200", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as process:
            assert process.wait(timeout=20) == 0
            assert process.stdout.read() == b"=====UNKNOWN=====\n"

    def test_a_killed_worker_is_replaced_once(self, start):
        process, [worker] = start()
        os.kill(worker, signal.SIGKILL)
        assert any("warning: a worker died (signal SIGKILL); going on" in line for line in process.stderr)
        while not (successors := set(children(process.pid)) - {worker}):
            time.sleep(0.01)
        os.kill(successors.pop(), signal.SIGKILL)
        output, errors = process.communicate(timeout=20)
        assert (output, process.returncode) == (self.BEST, 1) and "error: a worker died" in errors

    def test_a_replacement_refuses_a_file_that_has_changed(self, start, write):
        process, [worker] = start()
        write(PAIRS)
        os.kill(worker, signal.SIGKILL)
        output, errors = process.communicate(timeout=20)
        assert (output, process.returncode) == (self.BEST, 1) and "has changed" in errors

    def test_a_portfolio_outlives_a_worker(self, start):
        process, [first, second] = start("-p", 2)
        os.kill(first, signal.SIGKILL)
        assert any("worker died (signal SIGKILL); the others go on" in line for line in process.stderr)
        assert is_running(second)
        process.terminate()
        assert (process.communicate(timeout=20)[0], process.returncode) == (self.BEST, 0)

    @pytest.mark.parametrize("flags", [["-p", 2], ["--sat-solver", "kissat404"]])
    def test_no_worker_outlives_a_killed_supervisor(self, start, flags):
        process, workers = start(*flags)
        process.kill()
        assert_all_end(workers)

    @pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
    def test_no_external_solver_outlives_the_run(self, start, number):
        process, [worker] = start("--sat-command", "cadical")
        while len(solvers := children(worker)) < 2:  # the solver and its guard
            time.sleep(0.01)
        process.send_signal(number)
        assert_all_end([worker, *solvers])

    def test_a_closed_pipe_ends_the_run_quietly(self, write):
        model = write("var 1..1000000: x :: output_var; solve satisfy;")
        with subprocess.Popen(
            [COMMAND, "-a", model], stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            process.stdout.readline()
            workers = children(process.pid)
            process.stdout.close()
            assert (process.wait(timeout=20), process.stderr.read()) == (1, b"")
        assert_all_end(workers)

    def test_a_full_disk_for_the_output(self, write):
        with open("/dev/full", "w") as full:
            done = subprocess.run([COMMAND, write(PAIRS)], stdout=full, stderr=subprocess.PIPE, text=True)
        assert (done.returncode, done.stderr) == (1, "fzn-linenc: error: No space left on device\n")

    def test_the_memory_limit_leaves_the_best_solution(self, write):
        """The objective is encoded after the first solution, and takes the run over the limit."""
        random, names = Random(0), [f"x{i}" for i in range(4000)]
        text = "".join(f"var 0..1: {name};\n" for name in names) + "var int: cost :: output_var;\n"
        weights = [random.randrange(-(1 << 40), 1 << 40) for _ in names]
        text += f"constraint int_lin_eq({[*weights, -1]},[{','.join(names)},cost],0);\nsolve minimize cost;"
        done = linenc(
            "--memory-limit", 100, "--strategy", "descent", "--sat-solver", "cadical300", write(text)
        )
        assert done.returncode == 0 and "memory limit of 100 MB" in done.stderr
        assert len(solution_texts(done.stdout)) == 1 and "=====" not in done.stdout


@pytest.mark.parametrize("without", ["", "kernel"])
def test_a_wrong_solution_is_never_printed(without, monkeypatch):
    from fzn_linenc.constraints.table import KINDS
    from fzn_linenc.errors import LinencError
    from fzn_linenc.kernel.loading.load import RULES, Rule
    from fzn_linenc.problem.kinds import Linear

    monkeypatch.setitem(RULES, Linear, Rule(lambda *_: None))
    monkeypatch.setitem(KINDS, Linear, KINDS[Linear]._replace(encode=lambda *_: None))
    with pytest.raises(LinencError, match="violates int_lt"):
        Run(PAIRS, all_solutions=True, without=without)


def test_the_names_of_deleted_parts_are_accepted(write):
    done = linenc("--without", "subsums,repair", write("var 3..3: x :: output_var; solve satisfy;"))
    assert (done.returncode, done.stderr, done.stdout) == (0, "", "x = 3;\n----------\n")
