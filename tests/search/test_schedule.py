"""When the formula is built."""

import sys

from tests.kernel.models import tour
from tests.support import ROOT, Run, call


def test_a_first_schedule_that_is_optimal_needs_no_formula():
    starts = [f"s{i}" for i in range(60)]
    lines = [f"var 0..100000: {name};" for name in (*starts, "end")]
    lines += [f"constraint int_lin_le([1,-1],[{start},end],-70);" for start in starts]
    lines.append(f"constraint linenc_disjunctive([{','.join(starts)}],{[70] * 60},true);")
    run = Run("\n".join([*lines, "solve minimize end;\n"]), statistics=True)
    assert (run.verdict, run.costs[-1], run.statistics["satClauses"]) == ("complete", 60 * 70, 0)


def test_an_easy_model_imports_neither_the_encodings_nor_a_sat_solver():
    script = "import sys, tests.support as s; print(s.Run(sys.argv[1]).verdict, *sys.modules)"
    verdict, *modules = call(sys.executable, "-c", script, tour(0, 5)[0], cwd=ROOT).stdout.split()
    assert verdict == "complete" and not {"pysat", "fzn_linenc.constraints"} & set(modules)
