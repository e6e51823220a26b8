"""Exports go to files, pipes and descriptors, and never over an input."""

import os
import shlex

import pytest

from fzn_linenc import LinencError, solve
from tests.compatibility.test_command import KNAPSACK, SOLVED
from tests.support import COMMAND, assert_refused, call, linenc, minizinc


@pytest.fixture
def shell(write, tmp_path):
    write(KNAPSACK, "model")
    return lambda line: call("bash", "-c", line.replace("linenc", shlex.quote(COMMAND)), cwd=tmp_path)


@pytest.mark.parametrize(
    "line",
    [
        "linenc --dimacs model model",
        "linenc --wcnf ./model $PWD/model",
        "ln -s model link; linenc --opb link model",
        "ln model link; linenc --dimacs f --proof link model",
        "ln model r.html; linenc --report-file r.html model",
        "linenc --dimacs model - < model",
        "linenc --dimacs model /dev/stdin < model",
        "linenc --dimacs - model >> model",
    ],
)
def test_the_input_is_never_replaced(line, shell, tmp_path):
    assert_refused(shell(line), "overwrite the input")
    assert (tmp_path / "model").read_text() == KNAPSACK


def test_nor_is_it_from_python(write):
    with pytest.raises(LinencError, match="overwrite the input"):
        solve(write(KNAPSACK), dimacs=str(write(KNAPSACK)))


@pytest.mark.parametrize(("flag", "name"), [("--dimacs", "m.mzn"), ("--report-file", "d.json")])
def test_nor_is_a_file_that_minizinc_read(flag, name, write, tmp_path):
    files = write("int: n; var 1..n: x;", "m.mzn"), write('{"n": 3}', "d.json")
    before = [file.read_text() for file in files]
    assert "would overwrite a model or its data" in minizinc(flag, tmp_path / name, *files).stderr
    assert [file.read_text() for file in files] == before


@pytest.mark.parametrize(
    ("flags", "phrase"),
    [
        ("--dimacs f --proof ./f", "its own file"),
        ("--wcnf - --opb /dev/stdout", "its own file"),
        ("--dimacs .", "it is a folder"),
        ("--dimacs f --proof absent/p", "no such folder"),
        ("--dimacs /dev/fd/77", "not open"),
        ("--encode-only --dimacs /dev/full", "No space left"),
    ],
)
def test_a_bad_destination_is_refused(flags, phrase, shell):
    assert_refused(shell(f"linenc {flags} model"), phrase)


@pytest.mark.parametrize(
    "line",
    [
        "linenc --encode-only --dimacs - model | cat >> log",
        "linenc --encode-only --dimacs - - < model >> log",
        "linenc --encode-only --dimacs /dev/stdout model >> log",
        "linenc --encode-only --dimacs log model >> log",
        "linenc --dimacs - model >> log",
        "linenc --dimacs /dev/fd/3 model 3>> log",
        "linenc --dimacs >(cat >> log) model; wait $!",
        "mkfifo pipe; cat pipe >> log & linenc --dimacs pipe model; wait",
    ],
)
def test_a_stream_gets_the_formula_and_nothing_else(line, shell, tmp_path):
    shell(f"linenc --encode-only --dimacs plain model; echo before > log; {line}")
    assert (tmp_path / "log").read_text() == "before\n" + (tmp_path / "plain").read_text()


def test_solutions_give_way_to_an_export(shell):
    done = shell("linenc --dimacs - --proof proof model")
    assert done.stderr == SOLVED and done.stdout.count("p cnf") == 1 and '"whole":false' in done.stdout


def test_the_time_limit_ends_a_wait_for_a_reader(write, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    done = linenc("-t", 1500, "--dimacs", tmp_path / "pipe", write(KNAPSACK))
    assert done.returncode == 0 and "warning: " + str(tmp_path / "pipe") in done.stderr
