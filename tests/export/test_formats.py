"""WCNF and OPB against brute force, RC2 and clasp, and every format as people save it."""

import re

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from fzn_linenc import LinencError
from fzn_linenc.export.decode import decode
from tests.compatibility.test_command import KNAPSACK, PAIRS
from tests.export.test_evidence import Performance
from tests.fuzzing.random_models import LayeredModel, RandomModel
from tests.support import assert_refused, call, linenc, solution_texts


def by_rc2(path):
    """In the MaxSAT Evaluation's form, with a bit for each variable."""
    formula = WCNF(from_file=str(path))
    with RC2(formula) as solver:
        if (model := solver.compute()) is None:
            return "s UNSATISFIABLE\n"
        bits = "".join(str(int(variable in model)) for variable in range(1, formula.nv + 1))
        return f"o {solver.cost}\ns OPTIMUM FOUND\nv {bits}\n"


SOLVERS = {
    "dimacs": lambda path: call("cadical", "-q", path).stdout,
    "wcnf": by_rc2,
    "opb": lambda path: call("clasp", path).stdout,
}


@pytest.fixture
def exported(tmp_path):
    def export_and_solve(text, kind, **options):
        path = tmp_path / f"formula.{kind}"
        Performance(text, **{kind: str(path)}, encode_only=True, **options)
        return path.read_text(), SOLVERS[kind](path)

    return export_and_solve


def decoded(formula, answer):
    return decode("formula", formula.encode(), "answer", answer.encode())


@pytest.mark.parametrize("kind", ["wcnf", "opb"])
@pytest.mark.parametrize("form", ["auto", "log"])
def test_other_solvers_find_the_optimum(kind, form, exported):
    for seed in range(60):
        model = (RandomModel, LayeredModel)[seed % 2](seed, optimise=True)
        text = decoded(*exported(model.text(), kind, int_encoding=form))
        if optimum := model.optimum():
            assert f"% objective = {model.sense * optimum[0]}\n" in text, model.text()
            assert text.endswith("==========\n") or "min: +0 x1" in exported(model.text(), kind)[0]
        else:
            assert text == "=====UNSATISFIABLE=====\n", model.text()


def test_opb_has_exactly_the_models_solutions(exported, tmp_path):
    for seed in range(40):
        model = LayeredModel(seed, optimise=False)
        formula, _ = exported(model.text(), "opb")
        listing = call("clasp", "--quiet=0", "-n", 100, tmp_path / "formula.opb").stdout
        answers = re.findall(r"c Answer.*\n((?:v.*\n)+)", listing)
        if len(answers) < 100:
            texts = {decoded(formula, f"{answer}s SATISFIABLE") for answer in answers}
            assert len(texts) == len(model.rows()), model.text()


def test_opb_keeps_sums_unless_an_encoder_is_forced(exported):
    weighted = r"(?m)^[^m*].*[-+]5 x"
    assert re.search(weighted, exported(KNAPSACK, "opb")[0])
    formula, answer = exported(KNAPSACK, "opb", encoder="mdd")
    assert not re.search(weighted, formula) and decoded(formula, answer).startswith("gain = 21;")


@pytest.mark.parametrize("kind", SOLVERS)
def test_any_line_ends_and_encoding(kind, exported):
    texts = exported(KNAPSACK, kind)
    for encoding in "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252":
        for end in "\r\n", "\r", " \t\n\n  ":
            formula, answer = (text.rstrip().replace("\n", end).encode(encoding) for text in texts)
            assert decode("formula", formula, "answer", answer) == decoded(*texts)


@pytest.mark.parametrize("kind", SOLVERS)
def test_a_file_that_is_cut_short_is_refused(kind, exported):
    formula, answer = exported(PAIRS, kind)
    for length in range(len(formula.rstrip())):
        with pytest.raises(LinencError, match=r"^formula"):
            decoded(formula[:length], answer)


@pytest.mark.parametrize("kind", SOLVERS)
@pytest.mark.parametrize(
    ("answer", "phrase"),
    [
        ("", "no answer"),
        ("c out of time\n", "no answer"),
        (PAIRS, "no answer"),
        ("s SATISFIABLE\n", "no values"),
        ("s OPTIMUM FOUND\nv -1 -2\n", "does not satisfy"),
        ("s SATISFIABLE\nv one\n", ":2: expected only integers"),
    ],
)
def test_a_bad_answer_is_refused(kind, answer, phrase, exported):
    with pytest.raises(LinencError, match=f"^answer.*{phrase}"):
        decoded(exported(PAIRS, kind)[0], answer)


def test_only_an_optimum_of_the_whole_model_is_claimed(exported):
    formula, answer = exported(KNAPSACK, "wcnf")
    assert decoded(formula, answer) == "gain = 21;\n% objective = 21\n----------\n==========\n"
    assert "=====" not in decoded(formula, answer.replace("OPTIMUM FOUND", "SATISFIABLE"))
    assert decoded(formula, "s UNKNOWN") == "=====UNKNOWN=====\n"
    assert "=====" not in decoded(*exported(PAIRS, "wcnf"))
    assert "=====" not in decoded(*exported("var int: x; solve minimize x;", "wcnf"))


def test_the_command_writes_all_formats_and_decodes_from_a_pipe(write, tmp_path):
    flags = [word for kind in SOLVERS for word in (f"--{kind}", tmp_path / kind)]
    assert linenc(*flags, write(KNAPSACK)).stdout.endswith("==========\n")
    for kind, solver in SOLVERS.items():
        done = linenc("--decode", tmp_path / kind, "-", input=solver(tmp_path / kind))
        assert len(solution_texts(done.stdout)) == 1
    assert_refused(linenc("--decode", "-", "-", input=""), "only one")


def test_the_opb_header_has_the_competitions_fields(exported):
    header, *lines = exported(KNAPSACK, "opb")[0].splitlines()
    sums = [re.findall(r"(?<![x\d])\d+", line) for line in lines if line[0] != "*"]
    bits = len(f"{max(sum(map(int, numbers)) for numbers in sums):b}")
    assert re.fullmatch(
        rf"\* #variable= \d+ #constraint= {len(sums) - 1} \* #equal= 0 intsize= {bits}", header
    )
