"""`--cluster`, on a real Dask scheduler and workers."""

import json
import os
import signal
import socket
import subprocess
import sys

import pytest

from tests.compatibility.test_command import KNAPSACK, PAIRS, SOLVED
from tests.run.dask_cluster import DaskCluster, wait_for
from tests.support import (
    COMMAND,
    ENDLESS,
    MINIZINC,
    ROOT,
    assert_refused,
    call,
    linenc,
    minizinc,
    solution_texts,
)

# As for ENDLESS, only factors of the prime would do better than 17.
FACTORS = f"""int: prime; var 2..min(prime, {2**31}): x; var 2..min(prime, {2**31}): y;
var int: top :: add_to_output = 17 - (x * y = prime); solve minimize top;"""
LARGE_PRIME = f"prime = {10**18 + 3};"
BEST = "objective = 17;\n----------\n"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    cluster = DaskCluster(tmp_path_factory.mktemp("dask"))
    try:
        cluster.worker = cluster.add_worker(threads=2)
        yield cluster
    finally:
        cluster.close()


@pytest.fixture
def empty(tmp_path_factory):
    cluster = DaskCluster(tmp_path_factory.mktemp("dask"))
    yield cluster
    cluster.close()


@pytest.fixture
def start():
    def started(cluster, *words):
        command = [*map(str, words), "--cluster", cluster.address]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        runs.append(subprocess.Popen(command, text=True, env=cluster.env, **pipes))
        return runs[-1]

    runs = []
    yield started
    for process in runs:
        process.terminate()
        process.communicate()


def sees(stream, text):
    return any(text in line for line in stream)


def test_through_minizinc(shared):
    files = ROOT / "mzn_models" / "multi_knapsack.mzn", ROOT / "mzn_models" / "multi_knapsack.dzn"
    done = minizinc("--cluster", shared.address, "-s", *files, env=shared.env)
    assert "objective=118" in done.stdout and "==========" in done.stdout and not done.stderr


def test_enumeration_from_standard_input(shared):
    model = "var 1..1500: x :: output_var; solve satisfy;"
    done = linenc("--cluster", shared.address, "-a", "-", input=model, env=shared.env)
    assert sorted(solution_texts(done.stdout)) == sorted(f"x = {x};\n" for x in range(1, 1501))
    assert done.stdout.endswith("==========\n")


def test_goals_starts_and_different_solutions(shared, write):
    model = write(
        "var 0..9: x :: output_var; var 0..9: y :: output_var; constraint int_lt(x,y); solve maximize x;"
    )
    flags = "--cluster", shared.address, model
    start = write("x = 3; y = 7;", "start.dzn")
    done = linenc("--start", start, "--changes", "last", *flags, env=shared.env)
    assert solution_texts(done.stdout) == ["x = 8;\ny = 9;\n"] and done.stdout.endswith("==========\n")
    done = linenc("--diverse", 2, "--within", 1, *flags, env=shared.env)
    assert solution_texts(done.stdout) == ["x = 7;\ny = 8;\n", "x = 8;\ny = 9;\n"]


def test_exports_are_written_here(shared, write, tmp_path):
    flags = "--cluster", shared.address, "--dimacs", "f.cnf", "--proof", "f.drat"
    done = linenc(*flags, write(KNAPSACK), env=shared.env, cwd=tmp_path)
    assert (done.stdout, done.stderr) == (SOLVED, "") and (tmp_path / "f.drat").exists()


def test_bad_input_is_refused_once(shared, write):
    assert_refused(linenc("--cluster", shared.address, write("var x"), env=shared.env), "model.fzn:1")


def test_solve_takes_a_client_and_leaves_it_clean(shared):
    script = f"""
import time, distributed, fzn_linenc
with distributed.Client({shared.address!r}) as client:
    print(fzn_linenc.solve(text={KNAPSACK!r}, cluster=client).objective)
    print(fzn_linenc.solve(text={ENDLESS!r}, cluster=client, on_solution=lambda _: True).status)
    while any(client.processing().values()) or any(client.has_what().values()):
        time.sleep(0.05)
    print(client.submit(abs, -3).result())
"""
    assert call(sys.executable, "-c", script, env=shared.env).stdout == "21\nsatisfied\n3\n"
    wait_for(lambda: not shared.searches(shared.worker))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_leaves_nothing_running(number, shared, start, write):
    process = start(shared, COMMAND, "-i", write(ENDLESS))
    assert sees(process.stdout, "objective = 17")
    wait_for(lambda: len(shared.searches(shared.worker)) == 2)
    process.send_signal(number)
    assert (process.stderr.read(), process.wait()) == ("", 0 if number == signal.SIGINT else -number)
    wait_for(lambda: not shared.searches(shared.worker))


def test_the_time_limit_leaves_nothing_running(shared, start, write):
    process = start(shared, COMMAND, "-t", 4000, "-p", 2, write(ENDLESS))
    assert (
        process.communicate()[0].endswith(("----------\n", "=====UNKNOWN=====\n")) and not process.returncode
    )
    wait_for(lambda: not shared.searches(shared.worker))


def test_workers_come_and_go_and_then_the_scheduler(empty, start, write):
    process = start(
        empty, MINIZINC, "--solver", "linenc", "--verbose-solving", write(FACTORS + LARGE_PRIME, "m.mzn")
    )
    first = empty.add_worker()
    assert any(line.split()[1:2] == ["17"] for line in process.stderr)
    second = empty.add_worker()
    assert sees(process.stderr, "worker 2 runs at")
    [search] = wait_for(lambda: empty.searches(first))
    empty.remove(first)
    assert sees(process.stderr, "; the others go on")
    wait_for(lambda: not search.is_running() or search.status() == "zombie")
    [search] = wait_for(lambda: empty.searches(second))
    search.kill()
    assert sees(process.stderr, "a worker died (signal SIGKILL); going on")
    [search] = wait_for(lambda: empty.searches(second))
    empty.remove(empty.scheduler)
    assert sees(process.stderr, f"error: lost the Dask scheduler at {empty.address}")
    assert process.stdout.read().startswith("top = 17;\n----------\n") and process.wait()
    wait_for(lambda: not search.is_running() or search.status() == "zombie")


def test_a_lost_scheduler_is_one_message_after_the_best_solution(empty, start, write):
    empty.add_worker()
    process = start(empty, COMMAND, "-i", write(ENDLESS))
    assert sees(process.stdout, "objective = 17")
    empty.remove(empty.scheduler)
    assert process.stderr.read() == f"fzn-linenc: error: lost the Dask scheduler at {empty.address}\n"
    assert (process.stdout.read(), process.wait()) == ("----------\n", 1)


# Each stands in for a faulty installation, in one Dask worker.
OLDER = "from fzn_linenc.run.cluster import remote; remote.EDITION = '0.0.9'"
FAULTY = """
from fzn_linenc.run.cluster import remote
spoil = lambda e: e._replace(values=[4] * len(e.values)) if type(e).__name__ == "Solution" else e
remote.pack = lambda events, pack=remote.pack: pack(list(map(spoil, events)))
"""


def test_other_versions_and_wrong_solutions_are_refused(empty, write):
    def run():
        command = [COMMAND, "--cluster", empty.address, write(KNAPSACK)]
        return subprocess.run(command, capture_output=True, text=True, env=empty.env)

    empty.add_worker(preload=str(write(OLDER, "older.py")))
    assert_refused(run(), "has linenc 0.0.9; install 0.")
    empty.add_worker(preload=str(write(FAULTY, "faulty.py")))
    done = run()
    assert (done.stdout, done.returncode) == ("", 1)
    assert "has linenc 0.0.9" in done.stderr and done.stderr.endswith("a solution that fails the check)\n")


def test_a_refused_connection(shared, write):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        port = deaf.getsockname()[1]
        (shared.folder / f"port-{port}").touch()
        env = shared.env | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
        done = linenc("--cluster", f"tcp://127.0.0.1:{port}", write(PAIRS), env=env)
        assert_refused(done, "cannot connect", str(port), "refused")
        done = linenc("--cluster", f"tcp://127.0.0.1:{port}", "-t", 500, write(PAIRS), env=shared.env)
        assert done.stdout == "=====UNKNOWN=====\n" and "had answered" in done.stderr
    assert_refused(linenc("--cluster", "odd://127.0.0.1", write(PAIRS), env=env), "cannot connect", "odd")


def test_a_missing_extra(shared, write):
    script = "import sys; sys.modules['distributed'] = None; import fzn_linenc.__main__"
    done = call(sys.executable, "-c", script, "--cluster", shared.address, write(PAIRS), env=shared.env)
    assert_refused(done, "pip install 'fzn-linenc[cluster]'")


def test_without_a_cluster_there_is_no_socket_and_no_dask(write, tmp_path):
    hook = """import os, sys
def hook(event, details):
    if event.startswith("socket.") or (event == "import" and details[0] in ("dask", "distributed")):
        os._exit(9)
sys.addaudithook(hook)"""
    write(hook, "sitecustomize.py")
    done = linenc("-p", 3, write(KNAPSACK), env={**os.environ, "PYTHONPATH": str(tmp_path)})
    assert (done.stdout, done.stderr) == (SOLVED, "")


def test_the_comparison_runs_on_the_cluster_and_resumes(empty, tmp_path):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "toy.mzn").write_text(FACTORS)
    for name, data in ("a", "prime = 7;"), ("b", LARGE_PRIME):
        (tmp_path / "toy" / f"{name}.dzn").write_text(data)
    command = [sys.executable, "-m", "benchmarks.compare", "--challenge", tmp_path / "toy", "--out", tmp_path]
    command += ["--solver", "linenc", "--time", "60", "--cluster", empty.address]
    empty.add_worker()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=empty.env, cwd=ROOT) as process:
        assert sees(process.stderr, "a.dzn")
        empty.remove(empty.scheduler)
        assert "Run the same command to resume" in process.stderr.read() and process.wait() == 1
    logged = [json.loads(line) for line in (tmp_path / "runs.jsonl").read_text().splitlines() if line]
    assert [(run["instance"], run["checked"]) for run in logged] == [("a.dzn", True)]
    resumed = call(*command[:-2], "--only", "a.dzn", env=empty.env, cwd=ROOT)
    assert "17, closed in" in resumed.stdout and "a.dzn" not in resumed.stderr


def test_the_commands_comparison_runs_on_the_cluster(shared, write, tmp_path):
    words = "--compare", "mdd,sn", "--cluster", shared.address, "--results", tmp_path / "out"
    done = linenc(*words, write(KNAPSACK), env=shared.env)
    assert (done.returncode, done.stdout.count("21, closed in")) == (0, 2), done.stderr
