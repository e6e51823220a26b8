"""MPS and LP, against HiGHS's readers, writers and optima."""

from random import Random

import highspy
import pytest

from fzn_linenc import solve
from fzn_linenc.errors import InputError
from fzn_linenc.formats import lp, mps
from tests.formats.by_highs import loaded, ours, theirs
from tests.formats.support import FILES, Performance, refusal
from tests.support import linenc

BAKERY = {kind: (FILES / f"bakery.{kind}").read_text() for kind in ("lp", "mps")}
READERS = {"lp": lp.parse, "mps": mps.parse}


def random_program(seed):
    """Integers, some of them semi-continuous, and a continuous column that an equation defines."""
    random, highs = Random(seed), highspy.Highs()
    highs.silent()

    def number():
        return random.choice((random.randint(-9, 9), random.randint(-999, 999) / 100)) or 1

    xs = []
    for index in range(random.randint(1, 4)):
        lo = random.randint(-3, 2)
        kind = "kSemiInteger" if lo > 0 and random.random() < 0.5 else "kInteger"
        details = {"obj": number(), "type": getattr(highspy.HighsVarType, kind), "name": f"x({index})"}
        xs.append(highs.addVariable(lo, lo + random.randint(0, 5), **details))
    xs.append(highs.addVariable(random.choice((-highs.inf, -20.25)), highs.inf, number(), name="y"))
    highs.addConstr(sum(number() * x for x in xs) == number())
    for _ in range(random.randint(0, 3)):
        side = number()
        ends = random.choice(((-highs.inf, side), (side, highs.inf), (side, side + 8)))
        highs.addRow(*ends, len(xs), list(range(len(xs))), [number() for _ in xs])
    highs.changeObjectiveOffset(random.choice((0, number())))
    highs.changeObjectiveSense(random.choice((highspy.ObjSense.kMinimize, highspy.ObjSense.kMaximize)))
    return highs


@pytest.mark.parametrize("kind", READERS)
def test_what_highs_writes_has_its_program_and_its_optimum(kind, tmp_path):
    path, verdicts = tmp_path / f"program.{kind}", []
    for seed in range(50):
        random_program(seed).writeModel(str(path))
        highs, text = loaded(path), path.read_text()
        (columns, rows, *objective), expected = ours(READERS[kind](text)), theirs(highs)
        assert (columns, *objective) == (expected[0], *expected[2:]), text
        for row, (lo, hi, terms) in zip(rows, expected[1], strict=True):
            assert row == (pytest.approx(lo), pytest.approx(hi), terms), text  # HiGHS adds ranges in doubles
        highs.run()
        run = Performance(text, kind)
        verdicts.append(run.verdict)
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            assert (run.verdict, run.objective) == ("complete", pytest.approx(highs.getObjectiveValue())), (
                text
            )
        else:
            assert run.verdict == "unsatisfiable", text
    assert min(map(verdicts.count, ("complete", "unsatisfiable"))) > 5


def test_both_formats_of_one_program():
    highs = loaded(FILES / "bakery.mps")
    assert ours(lp.parse(BAKERY["lp"])) == ours(mps.parse(BAKERY["mps"])) == theirs(highs)
    highs.run()
    for kind in READERS:
        result = solve(FILES / f"bakery.{kind}")
        assert (result.status, result.objective) == ("optimal", round(highs.getObjectiveValue(), 6))
        assert list(result.solutions[0].values()) == pytest.approx(highs.getSolution().col_value)


def test_numbers_are_exact_where_doubles_are_not():
    big = 2**53 + 1
    text = f"max\n x + y\nst\n x <= {big}\n 0.1 y <= 0.29999999999999999999\ngeneral\n x y\nend"
    assert Performance(text, "lp").rows[-1] == [big, 2]


def test_a_continuous_column_is_solved_for_or_put_on_a_grid(write):
    path = write("max\n 3 x\nst\n 7 x <= 10\nend\n", "p.lp")
    assert linenc(path).stdout == f"x = {10 / 7};\n% objective = {30 / 7}\n----------\n==========\n"
    done = linenc("--float-step", "0.01", path)
    assert done.stdout == "x = 1.42;\n% objective = 4.26\n----------\n" and "nothing is proved" in done.stderr


def test_a_conflict_names_the_rows(write):
    text = "min\nst\n least: x + y >= 5\n x - y <= 9\n x + 2 y <= 3\ngeneral\n x y\nend"
    lines = linenc("--explain-unsat", write(text, "p.lp")).stdout.splitlines()
    assert lines[1:] == [
        '%   "least" on x, y',
        "%   int_lin_le on x, y (LP line 5)",
        "=====UNSATISFIABLE=====",
    ]


def test_the_fixed_form_has_spaces_in_names():
    program = mps.parse(BAKERY["mps"].replace("bread", "b ead").replace("oven", "o en"))
    assert program.rows[0].name == "o en" and program.rows[0].terms["b ead"] == 0.75


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("mps", "OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
        ("mps", "RHS       ", ""),
        ("mps", " BND ", " "),
        ("mps", "\n    ", "\n"),
        ("mps", "12.5", "+1.25D1"),
        ("mps", "blocks               1", "blocks 1 $ a remark"),
        ("mps", " L  oven", " N  unused\n L  oven"),
        ("lp", "Subject To", "s.t."),
        ("lp", "1.3 cake", "0.3cake\n + cake"),
        ("lp", "cake <= 17", "cake - 1 =< 16"),
        ("lp", "cake <= 6", "6 >= cake"),
        ("lp", "flour:", "end:"),
        ("lp", "shifts <= 2", "0 <= shifts <= 2 \\ at most"),
    ],
)
def test_another_spelling_means_the_same(kind, old, new):
    assert old in BAKERY[kind]
    assert ours(READERS[kind](BAKERY[kind].replace(old, new))) == ours(READERS[kind](BAKERY[kind]))


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("mps", "12.5", "12,5", ":13: expected a number"),
        ("mps", "12.5", "nan", ":13: expected a number"),
        ("mps", "12.5", "1e9999", ":13: expected a number"),
        ("mps", "12.5", "1e-900", "more than 240 bits"),
        ("mps", "overtime  blocks", "overtime  oven  ", ":19: `overtime` is given twice"),
        ("mps", "shifts    blocks", "shifts    bricks", ":20: the row `bricks` is not declared"),
        ("mps", "cake                 6", "cake                -6", ":15: `cake` has a negative upper bound"),
        ("mps", "UP BND       cake", "UP BND       bread", ":29: `bread` has another upper bound"),
        ("mps", "RHS       flour", "RHS2      flour", ":23: RHS has a second set"),
        ("mps", "ENDATA", "QUADOBJ", ":31: the section QUADOBJ is not supported"),
        ("lp", "12.5", "12,5", ":3:12: expected a sign"),
        ("lp", "<= 17", "<= 17 cake", ":6:30: expected the end of the line"),
        ("lp", "+ 0.1", "+ [ cake^2 ]/2", "products are not supported"),
        ("lp", "- 8 overtime", "\u22128 overtime", ":3:33: expected a sign"),
        ("lp", "End", "SOS\n s1: S1:: bread:1 cake:2\nEnd", "special ordered sets"),
        ("lp", "End", "End\nMinimize", "nothing after End"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(kind, old, new, message):
    assert message in refusal(BAKERY[kind].replace(old, new), kind)


@pytest.mark.parametrize("kind", READERS)
def test_a_file_that_is_cut_short_never_passes_in_silence(kind):
    for length in range(len(BAKERY[kind].rstrip())):
        try:
            [warning] = READERS[kind](BAKERY[kind][:length]).warnings
        except InputError:
            continue
        assert "cut short" in warning


@pytest.mark.parametrize(
    ("bounds", "least", "optimum"),
    [
        ("1.5 <= x <= 9", 0.5, 1.5),
        ("1.5 <= x <= 9", -1, 0),
        ("0 <= x <= 9", -1, 0),
        ("-9 <= x <= -2", -1.5, 0),
    ],
)
def test_a_semi_continuous_column_among_continuous_ones(bounds, least, optimum):
    text = f"Minimize\nx + y\nSubject To\nx - y >= {least}\nBounds\n{bounds}\nSemi-continuous\nx\nEnd\n"
    result = solve(text=text, input_format="lp")
    assert (result.status, result.objective) == ("optimal", optimum)
