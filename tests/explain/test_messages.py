"""Errors and warnings speak of the model, and `linenc_encoder` is honoured or warned of."""

import re

import pytest

from fzn_linenc.errors import InputError
from tests.explain.support import MODELS, Performance, comments
from tests.support import minizinc

SUM = "var 0..9: x; var 0..9: y; var 0..9: z; var bool: a; var bool: b;\n"
SUM += "constraint int_lin_le([2,3,5],[x,y,z],31);\n"


@pytest.mark.parametrize("flags", [[], ["--keep-paths"]], ids=["names", "paths"])
def test_each_position_of_the_annotation(flags):
    done = minizinc(*flags, "--report", "--encode-only", MODELS / "ann4.mzn")
    words = set(re.findall(r"[\w-]+", " ".join(line[26:45] for line in comments(done))))
    assert {"adder", "bdd", "gpw"} < words and "bounds the objective by ripple" in done.stdout
    [warning] = done.stderr.splitlines()
    assert 'linenc_encoder("unary") at ann4.mzn:7 has no effect' in warning and "parentheses" in warning


def test_notes_in_comments_strings_and_predicates_are_not_warned_of(write):
    text = """\
include "linenc.mzn";
array [1..3] of var 0..9: x;  % 3 :: linenc_encoder("sn")
predicate unused() = let { int: k = 3; } in (sum(x) <= k) :: linenc_encoder("bdd");
constraint (2*x[1] + 3*x[2] + 5*x[3] >= 9) :: linenc_encoder("mdd");
constraint 2*x[1] + 3*x[2] + 7*x[3] <= 40 :: linenc_encoder("mdd");
output ["linenc_encoder(\\"gpw\\")"];
"""
    [warning] = minizinc("--keep-paths", write(text, "m.mzn")).stderr.splitlines()
    assert "m.mzn:5" in warning


@pytest.mark.parametrize(
    ("rest", "phrase"),
    [
        ('constraint bool_clause([a,b],[]) :: linenc_encoder("sn"); solve satisfy;', "bool_clause on a, b"),
        ('var 0..9: w :: linenc_encoder("sn"); solve satisfy;', "on w, which holds no sum"),
        ('solve :: linenc_encoder("sn") satisfy;', "no objective"),
    ],
)
def test_a_note_with_no_sum(rest, phrase):
    [warning] = Performance(SUM + rest).warnings
    assert phrase in warning


@pytest.mark.parametrize(
    ("rest", "phrase"),
    [
        ('constraint int_le(x,20) :: linenc_encoder("best"); solve satisfy;', "on int_le on x .* mdd"),
        ('solve :: linenc_encoder("best") maximize x;', "on the solve item"),
        ('var 0..9: w :: linenc_int_encoding("best"); solve satisfy;', "on w must name one of order"),
    ],
)
def test_an_unknown_name_is_refused_with_its_place(rest, phrase):
    with pytest.raises(InputError, match=phrase):
        Performance(SUM + rest)


def test_missing_bounds_name_the_array(write):
    done = minizinc(write("array [1..2] of var int: gap; constraint gap[1] * gap[2] > 7 + gap[1];", "m.mzn"))
    assert "no bounds for element 1 of gap, element 2 of gap" in done.stderr
    assert "INTRODUCED" not in done.stderr


def test_a_refusal_names_the_line_and_the_loop_value(write):
    text = """\
array [1..4] of var 0..90000000: x;
constraint :: "mix" forall(i in 2..2)(3*x[i] + 5*x[1] + 7*x[3] + 11*x[4] = 400000001);
"""
    done = minizinc("--keep-paths", "--encoder", "mdd", "--encode-only", "-s", write(text, "m.mzn"))
    assert 'cannot encode m.mzn:2 "mix" (i=2)' in done.stderr
