"""Constraints that are encoded part by part keep exactly their solutions."""

import pytest

from fzn_linenc.constraints import deferral
from fzn_linenc.thresholds import overridden
from tests.support import Run

CONSTRAINTS = {
    "all_different": "linenc_all_different([a,b,c,d],{1})",
    "circuit": "linenc_circuit([a,b,c,d,e],1)",
    "subcircuit": "linenc_subcircuit([a,b,c,d,e],1)",
    "table": "linenc_table([a,b,c],[1,1,2, 1,2,2, 2,5,3, 4,1,1, 4,1,5, 5,5,5])",
    "lookup": "array_int_element(a,[3,1,4,1,5],b)",
    "element": "array_var_int_element(a,[b,c,3,c,b],d)",
    "disjunctive": "linenc_disjunctive([a,b,c],[1,2,d],true)",
    "diffn": "linenc_diffn([a,b,2],[c,1,d],[2,2,3],[3,2,1],false)",
    "cumulative": "linenc_cumulative([a,b,c],[2,3,2],[2,d,1],4)",
}


@pytest.mark.parametrize("patient", [False, True])
@pytest.mark.parametrize("by_pairs", [0, 99])
@pytest.mark.parametrize("name", CONSTRAINTS)
def test_same_solutions_as_the_whole_encoding(name, by_pairs, patient, monkeypatch):
    call = CONSTRAINTS[name]
    names = [x for x in "abcde" if x in call[call.index("(") :].replace("true", "").replace("false", "")]
    text = "".join(f"var 1..5: {x} :: output_var;" for x in names) + f"constraint {call}; solve satisfy;"
    refine, rounds = deferral.Deferral.refine, []

    def counted(self, values, price):
        rounds.append(refine(self, values, -(10**9) if patient else price))
        return rounds[-1]

    monkeypatch.setattr(deferral.Deferral, "refine", counted)
    whole = Run(text, all_solutions=True, without="kernel,on-demand")
    assert not rounds
    shapes = {"times_per_task_pair": by_pairs, "values_per_disequality": by_pairs}
    with overridden(eager_budget=0, smallest_deferred=0, **shapes):
        partial = Run(text, all_solutions=True, without="kernel")
    assert sorted(partial.rows) == sorted(whole.rows) and partial.verdict == "complete" and any(rounds)
