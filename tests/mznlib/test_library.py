"""The library as a whole: what its files must have, and what reaches the solver."""

import re

import pytest

from tests.mznlib.predicates import CASES
from tests.mznlib.versions import STANDARD_LIBRARY, VERSION
from tests.support import ROOT, minizinc, solution_texts

LIBRARY = ROOT / "mznlib"
FILES = sorted(LIBRARY.rglob("*.mzn"))


def includes(path):
    return set(re.findall(r'^include "(.*)";', path.read_text(), re.M))


def test_every_file_has_a_case():
    """A case names its files, or another test does. A file that they include counts too."""
    stems = {case.files for case in CASES.values()}
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    covered = {
        path.name
        for path in FILES
        if path.stem.removeprefix("fzn_").removesuffix("_reif") in stems or path.name in tests
    }
    for _ in FILES:
        covered |= {name for path in FILES if path.name in covered for name in includes(path)}
        covered |= {name.rpartition("/")[2] for name in covered}
    assert [path.name for path in FILES if path.name not in covered] == []


def test_overrides_include_what_the_standard_files_do():
    """A model may lean on that, as when it includes circuit.mzn and calls all_different."""
    for ours in FILES:
        twin = STANDARD_LIBRARY / ours.relative_to(LIBRARY)
        if twin.exists() and f"../std/{ours.name}" not in includes(ours):
            assert {name for name in includes(twin) if not name.startswith("fzn_")} <= includes(ours), ours


def test_overrides_define_what_the_standard_library_declares_for_them():
    """MiniZinc 2.9 rejects any model that includes globals.mzn if one of these has no body."""
    declarations = {
        ours: twin.read_text()
        for ours in FILES
        if (twin := STANDARD_LIBRARY / f"{ours.name}.deprecated.mzn").exists()
    }
    assert declarations
    for ours, text in declarations.items():
        assert set(re.findall(r"predicate \w+", text)) <= set(re.findall(r"predicate \w+", ours.read_text()))


@pytest.fixture
def compiled(write):
    def flatzinc(text, *flags):
        source = write(f'include "globals.mzn";\n{text}', "model.mzn")
        done = minizinc("-c", "--no-output-ozn", "--output-fzn-to-stdout", *flags, source)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return flatzinc


def test_parameters_have_the_standard_names(compiled):
    assert "solve" in compiled("var 1..2: x;", *["--warn-non-authoritative-names"] * (VERSION >= (2, 10)))


TASKS = "array [1..3] of var opt 1..9: s; array [1..3] of var 1..3: x; var bool: b;"


@pytest.mark.parametrize(
    ("constraint", "native"),
    [
        ("cumulative(s, [2, 3, 4], [1, 2, 1], 2)", "cumulative"),
        ("disjunctive(s, [2, 0, 4])", "disjunctive"),
        ("disjunctive(s, x)", "disjunctive"),
        ("b -> cumulative(x, [2, 3, 4], [1, 1, 1], 2)", "cumulative"),
        ("b -> circuit(x)", "circuit"),
        ("b -> subcircuit(x)", "subcircuit"),
        ("b -> regular(x, 2, 2, [| 1, 2 | 2, 1 |], 1, {2})", "regular"),
        ("regular_nfa(x, 2, 2, [| {1, 2}, {2} | {1}, {1} |], 1, {2})", "mdd"),
    ],
)
def test_it_reaches_the_native_constraint(constraint, native, compiled):
    assert f"constraint linenc_{native}(" in compiled(f"{TASKS} constraint {constraint};")


def test_size_follows_the_values_in_use(compiled):
    flatzinc = compiled("""
        array [1..4] of var 0..1000000000: x; var 0..4: n; array [1..9] of var bool: b;
        var set of {1, 500000000, 1000000000}: s; var set of {2, 1000000000}: t;
        constraint nvalue(n, x) /\\ (b[1] <-> nvalue(2, x)) /\\ among(n, x, 5..500000000);
        constraint global_cardinality(x, [7, 900000000], [n, 1]) /\\ count(x, x[1]) <= 2;
        constraint bin_packing(5, x, [1, 2, 3, 4]) /\\ value_precede_chain([7, 900000000], x);
        constraint b[2] <-> table(x, [| 1, 2, 3, 4 | 5, 6, 7, 8 |]);
        constraint b[3] <-> regular(x, 2, 2, [| 1, 2 | 2, 1 |], 1, {2});
        constraint x[1] in s /\\ card(s union t) = n /\\ s < t /\\ min(t) < x[2];
    """)
    assert flatzinc.count("\n") < 600


def solutions(write, text, *flags):
    done = minizinc(*flags, write(text, "model.mzn"))
    assert (done.returncode, done.stderr) == (0, "")
    return [re.sub(r"\s", "", text) for text in solution_texts(done.stdout)]


def test_the_annotations_of_linenc_mzn_reach_the_solver(compiled):
    flatzinc = compiled("""
        include "linenc.mzn";
        var 0..9: x :: linenc_int_encoding("log"); var 0..9: y;
        constraint (2 * x + 3 * y <= 20) :: linenc_encoder("sn");
    """)
    assert 'linenc_int_encoding("log")' in flatzinc and 'linenc_encoder("sn")' in flatzinc


def test_assumptions_reach_the_solver(compiled):
    text = 'include "experimental/assume/fzn_assume.mzn"; var bool: b; constraint fzn_assume([b]);'
    assert "constraint fzn_assume(" in compiled(text)


def test_sets_are_printed(write):
    text = """
        enum Colour = {red, green, blue};
        var set of Colour: s; var set of {-5, 70}: unused; var set of 1..0: empty; var set of -9..99: copy;
        constraint copy = unused /\\ card(s) = 2 /\\ max(s) = blue /\\ -5 in copy;
        output ["\\([e | e in fix(s)]) \\(card(empty)) \\([e | e in fix(copy)])"];
    """
    assert sorted(solutions(write, text, "-a")) == sorted(
        f"[{colour},blue]0[{numbers}]" for colour in ("red", "green") for numbers in ("-5", "-5,70")
    )


@pytest.mark.parametrize(
    ("choice", "first"),
    [("indomain_min", "1"), ("indomain_max", "4"), ("outdomain_min", "4"), ("outdomain_max", "1")],
)
def test_set_search(choice, first, write):
    text = f"""
        include "nosets.mzn";
        array [1..1, 1..1] of var set of 1..4: s; constraint card(s[1, 1]) = 1;
        solve :: set_search(s, input_order, {choice}, complete) satisfy;
        output [show(min(fix(s[1, 1])))];
    """
    assert solutions(write, text, "--fixed-search") == [first]


def test_the_functions_of_the_standard_nosets(write):
    text = """
        var set of {2, 4}: s; var set of 1..1: t;
        constraint set2bools(s)[4] /\\ not set2bools(s, 0..9)[2] /\\ sum(setarray2bools([s, t])) = 2;
        output [show([e | e in fix(s) union fix(t)])];
    """
    assert solutions(write, text, "-a") == ["[1,4]"]


def test_a_warm_start_on_sets(write):
    text = """
        var set of 1..4: s; constraint card(s) = 1;
        solve :: warm_start([s], [{3}]) satisfy; output [show(min(fix(s)))];
    """
    assert solutions(write, text) == ["3"]


@pytest.mark.parametrize(
    ("constraint", "count"),
    [
        ("s = s union t", 9),
        ("s = s diff t", 9),
        ("s intersect t = s", 9),
        ("s = s symdiff t", 4),
        ("s = t union {1} /\\ t = s diff {1}", 2),
        ("1 in s <-> (1 in s \\/ 2 in t)", 12),
    ],
)
def test_a_set_may_be_defined_by_itself(constraint, count, write):
    assert (
        len(solutions(write, f"var set of 1..2: s; var set of 1..2: t; constraint {constraint};", "-a"))
        == count
    )


@pytest.mark.parametrize(
    ("test", "count"),
    [
        ("x in s", 8),
        ("not (x in s)", 24),
        ("s subset t", 12),
        ("not (s subset t)", 20),
        ("not (t superset s)", 20),
        ("s = t", 4),
        ("s != t", 28),
        ("t < s", 6),
    ],
)
def test_a_named_test_of_sets_may_be_required(test, count, write):
    """The compiler would drop the test, or negate it wrongly: see nosets.mzn and redefinitions-2.7.1.mzn."""
    text = f"var 1..2: x; var set of 0..1: s; var set of 1..2: t; var bool: b = ({test}); constraint b;"
    done = minizinc("-a", write(text, "model.mzn"))
    if VERSION < (2, 7) and not re.search("in|set", test):  # as docs/limits.md says
        assert done.returncode and "is a set variable" in done.stderr
    else:
        assert len(solution_texts(done.stdout)) == count
