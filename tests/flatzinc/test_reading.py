"""The readers: both text routes, JSON, files as people save them, and damaged files."""

import json
import re
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fzn_linenc.domain import Domain
from fzn_linenc.errors import InputError, LinencError
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.model import Annotation, Variable
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.flatzinc.text_reader import read_text
from tests.fuzzing.random_models import RandomModel
from tests.support import Run, assert_refused, linenc

SAMPLE = """\
predicate other(array [int,int] of var int: xs,set of int: s,var 1..3: y);
array [1..3] of int: weights = [2,-3,1];
set of int: odd = {1,3,5};
var 0..5: x:: output_var;
var {-1,2,4}: y ::var_is_introduced :: is_defined_var;
var bool: b:: output_var;
var int: z;
array [1..4] of var int: grid:: output_array([0..1,1..2]) = [x,y,3,z];
constraint int_lin_eq(weights,[x,y,z],1):: defines_var(z);
constraint set_in_reif(x,odd,b):: mzn_constraint_name("caf\u00e9: odd; 50");
constraint set_in(z,{-4,1,2,3,5,7}); % d\u00e9j\u00e0 vu
constraint array_int_element(x,[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20],x);
solve :: int_search(grid,first_fail,indomain_min,complete) maximize x;
"""
SAMPLE_JSON = {
    "variables": {
        "x": {"type": "int", "domain": [[0, 5]]},
        "y": {"type": "int", "domain": [[-1, -1], [2, 2], [4, 4]], "introduced": True},
        "b": {"type": "bool"},
        "z": {"type": "int", "defined": True},
    },
    "arrays": {
        "weights": {"a": [2, -3, 1]},
        "grid": {
            "a": ["x", "y", 3, "z"],
            "ann": [{"id": "output_array", "args": [[{"set": [[0, 1]]}, {"set": [[1, 2]]}]]}],
        },
    },
    "constraints": [
        {"id": "int_lin_eq", "args": ["weights", ["x", "y", "z"], 1], "defines": "z"},
        {"id": "set_in_reif", "args": ["x", {"set": [[1, 1], [3, 3], [5, 5]]}, "b"]},
        {"id": "set_in", "args": ["z", {"set": [[-4, -4], [1, 3], [5, 5], [7, 7]]}], "ann": ["domain"]},
    ],
    "output": ["x", "b", "grid"],
    "solve": {
        "method": "maximize",
        "objective": "x",
        "ann": [{"id": "int_search", "args": ["grid", "first_fail", "indomain_min", "complete"]}],
    },
    "version": "1.0",
}
ANSWER = "x = 5;\nb = true;\ngrid = array2d(0..1, 1..2, [5, 4, 3, 3]);\n----------\n==========\n"
PIECES = [
    *';:,()[]{}=%"\\\n\t .-+x1',
    "::",
    "..",
    "var ",
    "true",
    "0x1F",
    "1.5",
    "constraint ",
    "/*",
    "*/",
    "9" * 50,
    "\u00e9",
    "\0",
]


def plain(value):
    if isinstance(value, Variable):
        return type(value).__name__, value.number, value.name, value.domain, plain(value.annotations)
    if isinstance(value, list | tuple):
        return [type(value).__name__, *map(plain, value)]
    return type(value).__name__, value


def outcome(text, short_cuts):
    try:
        return {name: plain(part) for name, part in vars(read_text(text, short_cuts=short_cuts)).items()}
    except InputError as error:
        return error.line, error.column, error.cause


def mutated(text, random):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text))
        words = re.findall(r"\w+", text)
        new = random.choice([random.choice(PIECES), random.choice(words), ""])
        text = text[:at] + new + text[at + random.choice((0, 0, 1, 1, 2, 9)) :]
    return text


@given(st.integers(0, 10**6))
@settings(max_examples=300)
def test_both_routes_give_the_same_model_or_the_same_error(seed):
    random = Random(seed)
    text = SAMPLE if seed % 2 else RandomModel(seed, optimise=True).text()
    for variant in text, mutated(text, random), mutated(text, random):
        assert outcome(variant, True) == outcome(variant, False), variant


def test_the_fast_route_spares_lark_the_plain_lines(monkeypatch):
    from fzn_linenc.flatzinc import text_reader

    parsed, parse = [], text_reader._Items.parse
    monkeypatch.setattr(
        text_reader._Items, "parse", lambda self, text: parsed.append(text) or parse(self, text)
    )
    text = "".join(
        f"var 1..3: x{i} ::var_is_introduced ;\nconstraint int_le(x{i},2):: defines_var(x{i});\n"
        for i in range(50)
    )
    assert len(read_text(text + "solve satisfy;\n").constraints) == 50
    assert len(parsed) == 2  # the whole text, and the first line with an annotation


@pytest.mark.parametrize("source", [SAMPLE, json.dumps(SAMPLE_JSON)], ids=["text", "json"])
def test_damaged_files_give_right_answers_or_clean_refusals(source):
    solved = 0
    for seed in range(700):
        text = mutated(source, Random(seed))
        try:
            model, run = read_model(text.encode()), Run(text, processes=2)
        except LinencError as error:
            assert "internal error" not in str(error) and "\n" not in str(error), text
            continue
        solved += 1
        assert all(Checker(model).fault(s.values) is None for s in run.solutions if s.values), text
        if source is SAMPLE:
            assert outcome(text, True) == outcome(text, False)
    assert solved > 15


def test_json_with_values_of_the_wrong_kind_is_refused_cleanly():
    def places(value):
        for key, item in (
            value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
        ):
            yield value, key
            yield from places(item)

    document, refused = json.loads(json.dumps(SAMPLE_JSON)), 0
    for parent, key in list(places(document)):
        right = parent[key]
        for parent[key] in None, 1.5, "nobody", [], {}, [[1]], True, {"set": 3}, {"string": "s"}:
            try:
                read_model(json.dumps(document).encode())
            except InputError:
                refused += 1
        parent[key] = right
    assert refused > 500


SAVED = {
    "clean": SAMPLE.encode(),
    "byte-order mark": SAMPLE.encode("utf-8-sig"),
    "UTF-16": SAMPLE.encode("utf-16"),
    "UTF-16 without a mark": SAMPLE.encode("utf-16-be"),
    "UTF-32": SAMPLE.encode("utf-32"),
    "Latin-1": SAMPLE.encode("latin-1"),
    "CRLF": SAMPLE.replace("\n", "\r\n").encode(),
    "CR": SAMPLE.replace("\n", "\r").encode(),
    "tabs": SAMPLE.replace(" ", "\t").encode(),
    "split items": SAMPLE.replace(",", " ,\n  ").encode(),
    "no final newline": SAMPLE.rstrip().encode(),
    "JSON": json.dumps(SAMPLE_JSON, indent=1).encode(),
    "JSON in UTF-16": json.dumps(SAMPLE_JSON).encode("utf-16"),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(form, write):
    assert linenc(write(SAVED[form], "mod\u00e8le 1.fzn")).stdout == ANSWER


@pytest.mark.parametrize("text", [SAMPLE, json.dumps(SAMPLE_JSON)], ids=["text", "json"])
@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_standard_input(text, name):
    assert linenc("-p", 2, name, input=text).stdout == ANSWER


@pytest.mark.parametrize(
    ("name", "text", "phrases"),
    [
        ("m.mzn", 'include "globals.mzn";\n', ["m.mzn:1:1:", "minizinc --solver linenc"]),
        ("d.dzn", "n = 3;\n", ["d.dzn:1:1:", "MiniZinc data"]),
        ("d.json", '{"n": 3}', ["MiniZinc data"]),
        ("e.fzn", " \n", ["e.fzn:1:1:", "empty", "minizinc -c"]),
        (
            "s.fzn",
            "var 1..3: x;\nconstraint int_le(x,,2);\nsolve satisfy;\n",
            ["s.fzn:2:21:", "found ','", "expected"],
        ),
        ("s.fzn.json", '{"variables": {,}}', ["s.fzn.json:1:16:", "JSON"]),
        ("c.fzn", "var 1..3: x;\nconstraint int_le(x,", ["c.fzn:2:", "cut short"]),
        (
            "u.fzn",
            "var 1..3: x;\nconstraint int_le(x,y);\nsolve satisfy;\n",
            ["u.fzn:2:12:", "y", "not declared"],
        ),
        (
            "t.fzn",
            "var bool: x;\nconstraint int_le(x,1);\nsolve satisfy;\n",
            ["t.fzn:2:", "argument 1 of int_le"],
        ),
        ("v.fzn", "var set of 1..3: s;\nsolve satisfy;\n", ["v.fzn:1:", "set variable"]),
        ("f.fzn", "var float: f;\nconstraint float_sin(f,f);solve satisfy;", ["f.fzn:2:", "--float-step"]),
        ("b.fzn", f"var 1..{2**128}: x;\nsolve satisfy;\n", ["b.fzn:1:8:", "128 bits"]),
        ("n.fzn.json", '{"solve": ' + "[" * 100_000, ["nested"]),
    ],
)
def test_refusals_name_the_place_and_cause(name, text, phrases, write):
    assert_refused(linenc(write(text, name)), *phrases)


def test_a_missing_path_or_a_folder_is_refused(tmp_path):
    assert_refused(linenc(tmp_path / "absent.fzn"), "absent.fzn", "No such file")
    assert_refused(linenc(tmp_path), "directory")


def test_syntax_corners():
    model = read_text(
        "int: _n = 0x1F; float: f = 1e3; array [1..2] of int: a = [0o17, -0,]; /* ; */ var 1..40: x = a[1];"
        'array [1..0] of var bool: none = []; solve :: note("a\\"b", 1.0..2.0, {}) minimize _n;'
    )
    assert (model.objective, model.constraints[0].args[1]) == (31, 15)
    assert model.search[0].args[::2] == ('a"b', Domain.of([]))


def test_text_annotations_nest_without_limit():
    depth = 20_000
    search = "seq_search([" * depth + "int_search([x],input_order,indomain_max,complete)" + "])" * depth
    text = f"var 1..2: x :: output_var; solve :: {search} satisfy;"
    assert isinstance(read_text(text).search[0], Annotation)
    assert Run(text, fixed_search=True).rows == [(2,)]


def test_json_from_minizinc_2_9():
    """As the compiler wrote it, for tests/cases/circuit_offset.mzn."""
    done = linenc("-a", Path(__file__).parent.parent / "stored" / "circuit.fzn.json")
    assert done.stdout.count("----------") == 6


def test_an_empty_array_of_set_variables_is_printed(write):
    text = "array [1..0] of var set of int: s :: output_array([1..0]) = [];\nsolve satisfy;\n"
    assert linenc(write(text, "m.fzn")).stdout == "s = array1d(1..0, []);\n----------\n"


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data.replace(b"solve", b"salve")],
    ids=["empty", "cut short", "altered"],
)
def test_a_damaged_grammar_cache_is_rebuilt_silently(damage, tmp_path, monkeypatch, write):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    model = write(SAMPLE, "m.fzn")
    linenc(model)
    [cache] = (tmp_path / "linenc").iterdir()
    cache.write_bytes(damaged := damage(cache.read_bytes()))
    done = linenc(model)
    assert (done.stdout, done.stderr) == (ANSWER, "")
    assert cache.read_bytes() != damaged
    rebuilt = cache.stat().st_mtime_ns
    assert (
        linenc(model).stdout == ANSWER and cache.stat().st_mtime_ns == rebuilt
    )  # it is used, not made again
