"""Variables and constraints are described in the modeller's terms."""

import pytest

from fzn_linenc.flatzinc.places import Span, place_of
from fzn_linenc.flatzinc.text_reader import read_text

FORALL = "d/m.mzn|6|12|8|40|ca|forall;d/m.mzn|6|12|8|40|ac;d/m.mzn|6|19|6|19|d=3;"
TEXT = f"""\
var 0..9: X_INTRODUCED_0_;
var 0..9: X_INTRODUCED_1_;
var 0..9: X_INTRODUCED_2_:: mzn_path("m.mzn|2|9|2|9|id|hidden;|0|0|0|0|il|4;");
var 0..9: X_INTRODUCED_3_ ::var_is_introduced :: mzn_path("{FORALL}d/m.mzn|7|1|7|9|bin|'\\\\/';");
var 0..9: X_INTRODUCED_4_ ::var_is_introduced :: mzn_path("{FORALL}");
var 0..9: X_INTRODUCED_5_ ::var_is_introduced ;
var 0..9: X_INTRODUCED_6_;
var 0..9: y;
array [1..2] of var int: X_INTRODUCED_7_ = [X_INTRODUCED_6_,y];
array [1..2] of var int: grid:: output_array([4..4,0..1]) = [y,X_INTRODUCED_0_];
array [1..2] of var int: flat:: output_array([1..2]) = [X_INTRODUCED_0_,X_INTRODUCED_1_];
constraint int_times(y,X_INTRODUCED_0_,X_INTRODUCED_5_):: ctx_pos:: defines_var(X_INTRODUCED_5_);
constraint int_le(y,3):: mzn_constraint_name("cap"):: mzn_path("{FORALL}"):: defines_var(y);
constraint int_le(y,4):: mzn_constraint_name("cap"):: mzn_path("C:\\\\d\\\\n.mzn|9|1|9|5|ca|f;");
solve satisfy;
"""


@pytest.mark.parametrize("short_cuts", [True, False])
def test_descriptions(short_cuts):
    model = read_text(TEXT, short_cuts=short_cuts)
    assert [variable.describe() for variable in model.variables] == [
        *("grid[4,1]", "element 2 of flat", "element 5 of hidden"),
        *("a value computed at m.mzn:6", "a value computed at m.mzn:6", "an intermediate value"),
        *("X_INTRODUCED_6_", "y"),
    ]
    assert [constraint.describe() for constraint in model.constraints] == [
        "int_times on y, grid[4,1] (FlatZinc line 12)",
        'm.mzn:6 "cap" (d=3)',
        'n.mzn:9 "cap"',
    ]


def test_only_the_loops_of_forall_count():
    inner = "d/m.mzn|7|1|7|9|ca|sum;d/m.mzn|7|1|7|9|ac;d/m.mzn|7|5|7|5|n=2;"
    library = "std.mzn|1|1|1|9|ca|forall;std.mzn|1|1|1|9|ac;std.mzn|1|5|1|5|i=2;"
    assert place_of(FORALL + inner).loops == place_of(FORALL + library).loops == (("d", "3"),)
    assert place_of(FORALL + 'd/m.mzn|6|29|6|29|s="a;b|c";').loops == (("d", "3"), ("s", '"a;b|c"'))


def test_a_conjunct_on_its_own_line_is_a_place():
    conjunct = FORALL + "d/m.mzn|7|3|8|39|bin|'/\\';d/m.mzn|8|3|8|39|bin|'<=';"
    assert place_of(conjunct).span == Span("d/m.mzn", 8, 3, 8, 39)


@pytest.mark.parametrize("path", ["", "m.mzn", "m.mzn|x|1|1|1|ac;", "|0|0|0|0|il|3;"])
def test_a_path_that_says_nothing(path):
    assert place_of(path) is None
