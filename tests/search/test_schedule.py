"""When the formula is built."""

from tests.support import Run


def test_a_first_schedule_that_is_optimal_needs_no_formula():
    starts = [f"s{i}" for i in range(60)]
    lines = [f"var 0..100000: {name};" for name in (*starts, "end")]
    lines += [f"constraint int_lin_le([1,-1],[{start},end],-70);" for start in starts]
    lines.append(f"constraint linenc_disjunctive([{','.join(starts)}],{[70] * 60},true);")
    run = Run("\n".join([*lines, "solve minimize end;\n"]), statistics=True)
    assert (run.verdict, run.costs[-1], run.statistics["satClauses"]) == ("complete", 60 * 70, 0)
