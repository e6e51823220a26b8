"""Runs that lose a worker, or that meet an unusual system."""

import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from fzn_linenc.cli import registration
from fzn_linenc.run import launch, memory
from tests.cli.test_command import assert_all_end, children
from tests.compatibility.test_command import KNAPSACK, PAIRS
from tests.support import COMMAND, ENDLESS, assert_refused, call, linenc, minizinc, solution_texts

# Each worker loads this. It aborts in place of sending the solution that a file names, and uses up the file.
SABOTEUR = """
import os, pickle, resource, sys
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
fuse, dumps, sent = os.path.join(os.path.dirname(__file__), "fuse"), pickle.dumps, []
def dumps_or_abort(event):
    if type(event).__name__ == "Solution" and sys.argv[0] == "-c" and os.path.exists(fuse):
        sent.append(event)
        if len(sent) == int(open(fuse).read()):
            os.remove(fuse)
            os.abort()
    return dumps(event)
pickle.dumps = dumps_or_abort
"""


@pytest.fixture
def crash(write, tmp_path):
    def run(at, *words):
        write(SABOTEUR, "sitecustomize.py"), write(str(at), "fuse")
        env = {**os.environ, "PYTHONPATH": str(tmp_path)}
        done = subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, env=env)
        warning = "fzn-linenc: warning: a worker died (signal SIGABRT); going on with the plainest settings\n"
        assert (done.stderr, done.returncode) == (warning, 0)
        return done.stdout

    return run


LADDER = "var 0..9: x :: output_var; solve :: int_search([x],input_order,indomain_min,complete) maximize x;"


def test_optimisation_goes_on_from_the_best_solution(crash, write):
    output = crash(5, "-i", "--fixed-search", write(LADDER))
    assert solution_texts(output) == [f"x = {x};\n" for x in range(10)] and output.endswith("==========\n")


@pytest.mark.parametrize(("flags", "count"), [(["-a"], 30), (["-n", 20], 20), (["-a-o"], 30)])
def test_enumeration_neither_repeats_nor_loses(flags, count, crash, write):
    goal = "minimize y" if "-a-o" in flags else "satisfy"
    output = crash(12, *flags, write(f"var 1..30: x :: output_var; var 1..2: y; solve {goal};"))
    assert len(set(solution_texts(output))) == len(solution_texts(output)) == count
    assert output.endswith("==========\n") == (count == 30)


def test_the_replacement_writes_the_proof(crash, write, tmp_path):
    output = crash(1, "--dimacs", tmp_path / "cnf", "--proof", tmp_path / "drat", write(KNAPSACK))
    assert output.startswith("gain = 21;") and (tmp_path / "drat").exists()


@pytest.mark.parametrize("victim", ["supervisor", "worker"])
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_wrapper_scripts_child_ends_with_the_run(victim, number, write, tmp_path):
    script = write(f"sleep 100 & echo $! > {tmp_path}/draft; mv {tmp_path}/draft {tmp_path}/pid; wait", "s")
    with subprocess.Popen([COMMAND, "--sat-command", f"sh {script}", write(PAIRS)]) as process:
        while not (tmp_path / "pid").exists():
            time.sleep(0.01)
        grandchild = int((tmp_path / "pid").read_text())
        os.kill(process.pid if victim == "supervisor" else children(process.pid)[0], number)
        assert_all_end([grandchild])
        process.terminate()


@pytest.mark.parametrize("module", ["fzn_linenc.run.launch", "fzn_linenc.cli.command", "argparse"])
def test_ctrl_c_during_start_up(module, write):
    script = f"""
import os, signal, sys
def press(event, details):
    if event == "import" and details[0] == {module!r}:
        os.killpg(0, signal.SIGINT)
sys.addaudithook(press)
from fzn_linenc.cli.main import main
sys.exit(main())
"""
    done = call(sys.executable, "-c", script, write(PAIRS), start_new_session=True)
    assert (done.stdout, done.stderr, done.returncode) == ("=====UNKNOWN=====\n", "", 0)


def test_closed_standard_streams(write):
    def closed(redirection, *words):
        return call("sh", "-c", f'"$@" {redirection}', "sh", COMMAND, *words)

    assert_refused(closed(">&-", write(PAIRS)), "standard output is closed")
    assert len(solution_texts(closed("<&- 2>&-", "-a", "-v", write(PAIRS)).stdout)) == 3
    assert closed("2>&-", "absent.fzn").stdout == ""
    assert_refused(closed("<&-", "-"), "empty")


def test_a_slow_memory_check_leaves_time_for_events(monkeypatch, write):
    from fzn_linenc import solve

    resident = memory.resident
    monkeypatch.setattr(
        memory, "resident", lambda pids: time.sleep(3 * memory.POLL_SECONDS) or resident(pids)
    )
    assert solve(write(KNAPSACK), time_limit=100_000, memory_limit=1000).status == "optimal"


def test_memory_is_measured_as_the_system_gives_it():
    with subprocess.Popen(["true"]) as ended:
        pass
    sizes = memory.resident([os.getpid(), ended.pid])
    kilobytes = int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    assert sizes == {os.getpid(): pytest.approx(kilobytes >> 10, abs=5), ended.pid: 0}


def test_the_flags_that_minizinc_users_know(write):
    done = linenc("--time-limit", 100_000, "--all-solutions", "--random-seed", 2, write(PAIRS))
    assert len(solution_texts(done.stdout)) == 3
    assert_refused(linenc("model.mzn", "data.dzn"), "minizinc --solver linenc")
    listing = minizinc("--help", "linenc")
    assert "odd-even, pairwise" in listing.stdout + listing.stderr


def test_fzn_flags_passes_the_counts_that_minizinc_drops(write):
    model = write("var 1..5: x; var 1..2: y; solve minimize y;", "m.mzn")
    assert len(solution_texts(minizinc("--fzn-flags", "-n-o 3", model).stdout)) == 3


class TestOtherSystems:
    """Against what their documentation says. None of this has run on them."""

    def test_registration_on_windows(self, monkeypatch, tmp_path):
        monkeypatch.setenv("APPDATA", str(tmp_path))
        monkeypatch.setattr(registration, "_executable", lambda: "fzn-linenc.exe")
        monkeypatch.setattr(sys, "platform", "win32")
        registration.register()
        assert (tmp_path / "MiniZinc" / "solvers" / "linenc.msc").exists()

    def test_the_launcher_of_a_windows_environment_is_passed_by(self, monkeypatch):
        monkeypatch.setattr(subprocess, "Popen", lambda command, **details: (command, details))
        for name, value in {"platform": "win32", "executable": "venv", "_base_executable": "real"}.items():
            monkeypatch.setattr(sys, name, value)
        command, details = launch.launch()
        assert (command[0], details["env"]["__PYVENV_LAUNCHER__"]) == ("real", "venv")
        assert details["creationflags"] == 0x200

    def test_the_memory_of_a_machine_without_sysconf(self, monkeypatch):
        expected = memory.default_limit()
        memory.resident([])  # psutil itself needs sysconf here, when it is imported
        monkeypatch.delattr(os, "sysconf")
        assert memory.default_limit() == pytest.approx(expected, rel=0.01)


def test_no_thread_of_a_worker_waits_on_descriptor_0(write):
    """On Windows, that would hang the import of numpy."""
    with subprocess.Popen([COMMAND, "-i", write(ENDLESS)], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        [worker] = children(process.pid)
        target = os.readlink(f"/proc/{worker}/fd/0")
        process.terminate()
    assert target == os.devnull
