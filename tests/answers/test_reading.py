"""Earlier answers, as people save them."""

import gzip
import json

import pytest

from fzn_linenc import LinencError
from fzn_linenc.answers.enums import numbers_of_members
from fzn_linenc.answers.start import SavedAnswer, read_start
from fzn_linenc.flatzinc.source import read_model

MODEL = """var 1..3: a; var 1..3: b; var 1..3: c; var 1..3: d; var bool: on :: output_var;
var 2..6: total :: output_var :: is_defined_var;
array [1..4] of var int: {} = [a,b,c,d];
constraint int_plus(a,b,total); solve satisfy;"""
SHAPED = MODEL.format("x :: output_array([1..2,0..1])")
NAMELESS = MODEL.format("X_INTRODUCED_9_ :: output_array([1..4])")  # as MiniZinc 2.10 has it
ENUMS = numbers_of_members(["enum P = {Ann, 'Bo b'}; enum S; % S = {Off};", "S = {Early, Late} ++ {Off};"])
PLAIN = "x = array2d(1..2, 0..1, [1, 2, 3, 1]);\non = true;\n"
AS_JSON = '{"x": [[1, 2], [3, 1]], "on": true}'


def start_of(text, model=SHAPED, members=ENUMS):
    """The values of `on`, `total` and the cells, with `...` where there is none. And the warnings."""
    model = read_model(model.encode())
    data = text if isinstance(text, bytes) else text.encode()
    start, warnings = read_start(SavedAnswer("old.txt", data, members), model)
    return [start.values.get(at, ...) for at in range(len(model.output_operands))], warnings


def streamed(output):
    messages = [{"type": "solution", "output": output}, {"type": "status", "status": "SATISFIED"}]
    return "\n".join(map(json.dumps, messages))


@pytest.mark.parametrize("model", [SHAPED, NAMELESS], ids=["shaped", "nameless"])
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        AS_JSON,
        PLAIN.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(PLAIN.encode()),
        f"Running m.mzn\ntotal = 2;\n----------\n{PLAIN}% x = 7;\n----------\n==========\nFinished.",
        f"{PLAIN.replace('1, 2', '2, 2')}{PLAIN}%%%mzn-stat: objective=3\n_objective = 3;",
        "x = [1, 2, 3, 1]\non = 1\n",
        "on=true;x=[[1,2],[3,1.0000001],]; /* x = 0; */",
        "x = \n[| 1, 2 % Ann\n | 3, 1\n |];\non = true;",
        "x = \n[|     0:  1: \n | 'Bo b': Off, Early\n | Ann: Early, Late\n |];\non = true;",
        "x = array2d(Ann..Bo b, 0..1, [to_enum(A,1), 2, 3, 1]); on = true;",
        '{"x": [[{"e": "Early"}, "Late"], [{"e": "A", "i": 3}, 1]], "on": true}\n----------\n',
        f'[{{"on": false}}, {AS_JSON}]',
        '{"x": [["1", "2.0"], ["3", "1"]], "on": "true"}',
        streamed({"json": json.loads(AS_JSON)}),
        streamed({"dzn": PLAIN}),
    ],
    ids=range(16),
)
def test_each_way_of_saving_gives_the_same_values(text, model):
    assert start_of(text, model) == ([1, ..., 1, 2, 3, 1], [])


@pytest.mark.parametrize(
    ("text", "values", "warning"),
    [
        ("x = [| 1, _ | <>, 2 |]; total = 9;", [..., 9, 1, ..., ..., 2], ""),
        ('{"x": [[null, 2], [3, null]]}', [..., ..., ..., 2, 3, ...], ""),
        ("x = array2d(2..3, -1..0, [1, 2, 3, 1]);", [..., ..., ..., ..., 2, ...], ""),
        ("x = [| Cy: 1, 1 | Ann: 2, 3 |];", [..., ..., 2, 3, ..., ...], ""),
        ("x = [| 1, 2, 3 |];", [..., ..., 1, 2, ..., ...], "has 1 x 3 values, and the FlatZinc 2 x 2"),
        ("x = [Off, Gone, 1, 1];", [..., ..., 3, None, 1, 1], "no enum has Gone"),
        ("on = false; s = {1, 2}; note = it's fine", [0, ..., ..., ..., ..., ...], "fits s, note"),
        ("o 3\ns OPTIMUM FOUND\nv -on\n", [0, ..., ..., ..., ..., ...], ""),
        ("v 0110\n", [..., ..., 0, 1, 1, 0], ""),
    ],
)
def test_a_part_or_an_answer_to_other_data(text, values, warning):
    found, warnings = start_of(text)
    assert found == values and len(warnings) == bool(warning) and warning in "".join(warnings)


def test_an_array_without_a_name_takes_the_values_that_fit():
    assert start_of("hours = [8, 8, 8, 1]; x = [1, 2, 3, 1];", NAMELESS)[0][2:] == [1, 2, 3, 1]
    assert start_of("x = [| 'Bo b': 3, 1 |];", NAMELESS) == ([..., ..., ..., ..., 3, 1], [])
    values, warnings = start_of("y = [2, 2, 2, 2]; x = [1, 2, 3, 1];", NAMELESS)
    assert values[2:] == [2, 2, 2, 2] and "y, x are alike" in warnings[0]
    with_path = NAMELESS.replace("1..3: b", '1..3: b :: mzn_path("m.mzn|1|1|1|1|id|x;|0|0|0|0|il|1;")')
    with_path = with_path.replace(" b", " X_INTRODUCED_1_ ", 1).replace(",b,", ",X_INTRODUCED_1_,")
    assert start_of("y = [2, 2, 2, 2]; x = [1, 2, 3, 1];", with_path)[0][2:] == [1, 2, 3, 1]


def test_enums_come_from_the_file_unless_the_model_has_them():
    text = 'enum S = {Off, Early};\n{"x": ["Off", "Early", 1, 1]}'
    assert start_of(text, members={}) == ([..., ..., 1, 2, 1, 1], [])
    assert start_of(text)[0][2:] == [3, 1, 1, 1]
    texts = ["enum P; enum Q; set of P: few = {B};", '{"P": [{"e": "A"}, "B"], "Q": {"set": ["C"]}}']
    assert numbers_of_members(texts) == {"A": 1, "B": 2, "C": 1}


def test_decimals_are_counted_in_their_unit():
    model = """var 0..9: n; var float: f :: output_var;
    constraint int2float(n,g); constraint float_times(g,0.25,f); solve satisfy;"""
    model = model.replace("var 0..9", "var float: g; var 0..9")
    assert [start_of(f"f = {value};", model)[0] for value in (0.75, 2, 0.3)] == [[3], [8], [None]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "old.txt: there is no solution"),
        ("=====UNSATISFIABLE=====", "old.txt: there is no solution"),
        ("y = 1;", "no output variable of the FlatZinc fits y"),
        ("on = true;\nx = [1, 2,", "old.txt:2: cannot read x: it is cut short"),
        ("x = [1, 2, 3];", "it has 3 values, and the FlatZinc 2 x 2 values"),
        ("x = 1;", "it has a single value"),
        ("x = [| 1, 2 | 3 |];", "its rows differ in length"),
        ("x = array2d(1..2, 1..9999999999, [1]);", "index sets do not match"),
        ("x = [1 2 3 1];", "',' is expected in place of '2'"),
        ("total = 2,5;", "followed by ',5'"),
        ("total = 2.5;", "2.5 is not an integer"),
        ("total = 1e999;", "not a finite number"),
        ("total = Lunch;", "'Lunch' is no number, and in no known enum"),
        ("total = F(1);", "F(...) has no number"),
        ('{"total": {"c": "F", "e": "Off"}}', "has no number"),
        ('\n{"x": [1, 2', "old.txt:2:12: this is not valid JSON"),
        ("x = " + "[" * 5000, "nested too deeply"),
    ],
    ids=range(17),
)
def test_a_bad_answer_is_refused_with_its_place(text, message):
    with pytest.raises(LinencError) as raised:
        start_of(text)
    assert message in str(raised.value)
