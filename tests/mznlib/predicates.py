"""A case for each predicate that mznlib defines, and for the standard ones that lean on them."""

import operator
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from tests.mznlib import meanings
from tests.mznlib.meanings import Subgraph, present


class Case(NamedTuple):
    call: str  # a predicate's name, or an expression with a {} for each argument
    arguments: Callable
    meaning: Callable
    files: str = ""  # of mznlib, without fzn_ and _reif
    shortest: int = 0  # the standard library rejects shorter arrays before linenc sees them
    wide: bool = False  # also tried on domains of two million values
    standard: bool = True  # the standard decomposition is right in root position
    since: tuple = ()  # the version of MiniZinc


def _graph(name, counted, ends, test, files, weighted=False, spanning=False):
    """A graph constraint on `ends` special nodes. `counted` ones begin with the sizes of the graph."""

    def arguments(w):
        graph, ns, es = w.graph(counted)
        weights = [[w.int(-1, 2) for _ in es]] * weighted
        total = [w.var(0, 3)] if weighted else []
        return *graph, *weights, *[w.node() for _ in range(ends)], *[ns] * (not spanning), es, *total

    def meaning(*args):
        tails, heads, *rest = args[2 * counted :]
        if weighted:
            weights, *rest, total = rest
            if total != sum(map(operator.mul, weights, rest[-1])):
                return False
        ns = type(tails)([True] * args[0]) if spanning else rest[-2]
        directed = name.removeprefix("bounded_").startswith("d")
        return test(Subgraph(tails, heads, ns, rest[-1], directed), *rest[:ends])

    return Case(name, arguments, meaning, files, shortest=1)


def _any_tree(graph):
    return any(map(graph.tree, graph.nodes))


GRAPHS = {
    **{
        f"{name} {form}": _graph(name, form == "int", ends, test, f"{name}_{form}")
        for stem, ends, test in (
            ("reachable", 1, Subgraph.reachable),
            ("tree", 1, Subgraph.tree),
            ("path", 2, Subgraph.path),
        )
        for name in (stem, f"d{stem}")
        for form in ("int", "enum")
    },
    **{name: _graph(name, False, 0, Subgraph.connected, name) for name in ("connected", "dconnected")},
    "dag": _graph("dag", False, 0, Subgraph.dag, "dag"),
    "bounded_path": _graph("bounded_path", True, 2, Subgraph.path, "", weighted=True),
    "steiner": _graph("steiner", True, 0, _any_tree, "steiner", weighted=True),
    "dsteiner": _graph("dsteiner", True, 1, Subgraph.tree, "dsteiner", weighted=True),
    "wst": _graph("weighted_spanning_tree", True, 0, _any_tree, "wst", weighted=True, spanning=True),
    "dwst": _graph("d_weighted_spanning_tree", True, 1, Subgraph.tree, "dwst", weighted=True, spanning=True),
}

PERMUTATIONS = {
    "all_different": Case(
        "all_different", lambda w: [w.vars(0, 3)], meanings.distinct, "all_different_int", wide=True
    ),
    "all_different opt": Case("all_different", lambda w: [w.options(0, 2)], meanings.distinct, shortest=1),
    "alldifferent_except": Case(
        "alldifferent_except", lambda w: (w.vars(0, 2), w.set(0, 1)), meanings.distinct, "alldifferent_except"
    ),
    "alldifferent_except_0": Case(
        "alldifferent_except_0",
        lambda w: [w.vars(0, 2)],
        lambda xs: meanings.distinct(xs, {0}),
        "alldifferent_except_0",
    ),
    "inverse": Case(
        "inverse",
        lambda w: (w.vars(2, 3 + w.n, first=w.first), w.array(w.node, first=3)),
        meanings.inverse,
        "inverse",
    ),
    "inverse opt": Case(
        "inverse",
        lambda w: (w.options(3, 4), w.options(w.first, w.last, n=2, first=3)),
        meanings.inverse,
        "inverse_opt",
        standard=False,
        shortest=1,
    ),
    "symmetric_all_different": Case(
        "symmetric_all_different",
        lambda w: [w.array(w.node)],
        lambda xs: meanings.inverse(xs, xs),
        "symmetric_all_different",
    ),
    "circuit": Case("circuit", lambda w: [w.array(w.node)], meanings.circuit, "circuit", wide=True),
    "circuit opt": Case(
        "circuit", lambda w: [w.options(w.first, w.last)], meanings.optional_circuit, shortest=1
    ),
    "subcircuit": Case("subcircuit", lambda w: [w.array(w.node)], meanings.subcircuit, "subcircuit"),
}


def _costly_diagram(w):
    *diagram, heads = w.diagram(True)
    return *diagram, [w.int(-1, 2) for _ in heads], heads, w.var(-1, 4)


def _costly_automaton(w):
    automaton = w.automaton(1, lambda: w.int(0, 3))
    return *automaton, w.grid(range(1, 4), range(1, 3), w.int, -1, 2), w.var(-1, 4)


EXTENSIONAL = {
    "table": Case(
        "table", lambda w: w.table(w.vars(0, 2), w.int, -1, 2), meanings.table, "table_int", 1, wide=True
    ),
    "table of seven": Case(
        "table", lambda w: w.table(w.vars(0, 1, n=7), w.int, 0, 1), meanings.table, "table_int", 1
    ),
    "table bool": Case(
        "table", lambda w: w.table(w.flags(), w.random.choice, (False, True)), meanings.table, "table_bool", 1
    ),
    "table opt": Case(
        "table",
        lambda w: w.table(w.options(0, 2), w.random.choice, (None, 0, 1, 2, 3)),
        meanings.table,
        "table_int_opt",
        shortest=1,
    ),
    "regular": Case(
        "regular", lambda w: w.automaton(1, lambda: w.int(0, 3)), meanings.nfa, "regular", wide=True
    ),
    "regular set": Case(
        "regular", lambda w: w.automaton(-1, lambda: w.int(0, 3)), meanings.nfa, "regular_set"
    ),
    "regular_nfa": Case(
        "regular_nfa", lambda w: w.automaton(1, lambda: w.set(1, 3)), meanings.nfa, "regular_nfa"
    ),
    "regular_nfa set": Case(
        "regular_nfa", lambda w: w.automaton(4, lambda: w.set(1, 3)), meanings.nfa, "regular_nfa_set"
    ),
    "cost_regular": Case("cost_regular", _costly_automaton, meanings.cost_regular, "cost_regular", 1),
    "mdd": Case("mdd", lambda w: w.diagram(True), meanings.mdd, "mdd", 1),
    "mdd_nondet": Case("mdd_nondet", lambda w: w.diagram(False), meanings.mdd, "mdd_nondet", 1),
    "cost_mdd": Case("cost_mdd", _costly_diagram, meanings.cost_mdd, "cost_mdd", 1),
}


def _boxes(w):
    return w.vars(0, 2), w.vars(0, 1), w.vars(0, 2), w.vars(0, 2)


def _tasks_on_machines(least):
    return lambda w: (
        w.vars(0, 2),
        w.vars(0, 2),
        w.vars(least, 2),
        w.vars(0, 1),
        w.vars(least, 3, n=2, first=0),
    )


SCHEDULING = {
    **{
        f"cumulatives {side} from {least}": Case(
            f"cumulatives({{}}, {{}}, {{}}, {{}}, {side}_bound: {{}})",
            _tasks_on_machines(least),
            partial(meanings.cumulatives, sign=sign),
            "cumulatives",
            shortest=1,
            standard=False,  # Gecode runs under a MiniZinc that lacks it
            since=(2, 10),
        )
        for side, sign, least in (("upper", 1, 0), ("upper", 1, -1), ("lower", -1, 0))
    },
    "cumulative": Case(
        "cumulative",
        lambda w: (w.vars(0, 2), w.vars(0, 2), w.vars(0, 2), w.var(0, 3)),
        meanings.cumulative,
        "cumulative",
    ),
    "cumulative opt": Case(
        "cumulative",
        lambda w: (w.options(w.int(0, 1), 2), w.vars(0, 2), w.vars(0, 2), w.var(0, 2)),
        meanings.cumulative,
        "cumulative_opt",
    ),
    **{
        f"{name}{' opt' * optional}": Case(
            name,
            lambda w, optional=optional: (
                (w.options if optional else w.vars)(w.int(0, 1), 3),
                w.vars(w.int(-1, 1), 2),
            ),
            partial(meanings.disjunctive, strict="strict" in name),
            name + "_opt" * optional,
            shortest=1,
        )
        for name in ("disjunctive", "disjunctive_strict")
        for optional in (False, True)
    },
    "diffn": Case("diffn", _boxes, lambda *a: meanings.apart(a[:2], a[2:], True), "diffn"),
    "diffn_nonstrict": Case(
        "diffn_nonstrict", _boxes, lambda *a: meanings.apart(a[:2], a[2:], False), "diffn_nonstrict"
    ),
    "span": Case(
        "span",
        lambda w: (w.option(0, 2), w.var(0, 3), w.options(0, 2), w.vars(0, 2)),
        meanings.span,
        "span",
        shortest=1,
    ),
    "alternative": Case(
        "alternative",
        lambda w: (w.option(0, 2), w.var(0, 3), w.options(0, 2), w.vars(0, 2)),
        lambda *a: meanings.span(*a) and len(present(a[2])) <= 1,
        "alternative",
        shortest=1,
    ),
}


def _cardinalities(w):
    return w.vars(0, w.int(1, 3)), w.distinct(0, 2, 2), w.vars(0, 2, n=2)


def _cardinality_bounds(w):
    return w.vars(0, w.int(1, 3)), w.distinct(0, 2, 2), w.ints(0, 1, n=2), w.ints(1, 2, n=2)


COUNTING = {
    "among": Case(
        "among",
        lambda w: (w.var(0, 3), w.vars(0, 3), w.set(0, 2)),
        lambda n, xs, values: n == sum(x in values for x in xs),
        "among",
        wide=True,
    ),
    **{
        f"count_{name}": Case(
            f"count_{name}",
            lambda w: (w.vars(0, 2), w.var(1, w.int(1, 2)), w.var(0, 3)),
            lambda xs, v, n, holds=holds: holds(n, xs.count(v)),
            "count_eq",
            shortest=1,
            wide=True,
        )
        for name, holds in (("eq", operator.eq), ("leq", operator.le), ("neq", operator.ne))
    },
    "nvalue": Case(
        "nvalue", lambda w: (w.var(0, 3), w.vars(-1, 2)), lambda n, xs: n == len(set(xs)), "nvalue", wide=True
    ),
    "global_cardinality": Case(
        "global_cardinality",
        _cardinalities,
        lambda xs, cover, counts: meanings.counts_within(xs, cover, counts, counts),
        "global_cardinality",
        wide=True,
    ),
    "global_cardinality of repeats": Case(
        "global_cardinality",
        lambda w: (w.vars(0, 1), [1, 1], w.vars(0, 3, n=2, first=1)),
        lambda xs, cover, counts: meanings.counts_within(xs, cover, counts, counts),
        standard=False,
    ),
    "global_cardinality_closed": Case(
        "global_cardinality_closed",
        _cardinalities,
        lambda xs, cover, counts: meanings.counts_within(xs, cover, counts, counts) and {*xs} <= {*cover},
        shortest=1,
    ),
    "global_cardinality bounds": Case(
        "global_cardinality",
        _cardinality_bounds,
        meanings.counts_within,
        "global_cardinality_low_up",
        1,
        True,
    ),
    "global_cardinality_closed bounds": Case(
        "global_cardinality_closed",
        _cardinality_bounds,
        lambda xs, cover, *bounds: meanings.counts_within(xs, cover, *bounds) and {*xs} <= {*cover},
        shortest=1,
    ),
    "bin_packing": Case(
        "bin_packing",
        lambda w: (w.int(2, 4), w.vars(0, 3), w.ints(0, 3)),
        lambda capacity, bins, weights: all(meanings.load(k, bins, weights) <= capacity for k in bins),
        "bin_packing",
        shortest=1,
        wide=True,
    ),
    "bin_packing_capa": Case(
        "bin_packing_capa",
        lambda w: (w.ints(0, 4, n=3, first=0), w.vars(-1, 3), w.ints(0, 3)),
        partial(meanings.loads, fits=operator.le),
        "bin_packing_capa",
        shortest=1,
        wide=True,
    ),
    "bin_packing_load": Case(
        "bin_packing_load",
        lambda w: (w.vars(0, 4, n=2, first=0), w.vars(0, 2), w.ints(0, 2)),
        partial(meanings.loads, fits=operator.eq),
        shortest=1,
    ),
    "bin_packing_load opt": Case(
        "bin_packing_load",
        lambda w: (w.vars(0, 4, n=2, first=0), w.options(0, 2), w.ints(0, 2)),
        partial(meanings.loads, fits=operator.eq),
        "bin_packing_load_opt",
        shortest=1,
        standard=False,
        since=(2, 10),
    ),
    "sliding_sum": Case(
        "sliding_sum",
        lambda w: (w.int(0, 2), w.int(2, 3), w.int(1, 3), w.vars(-1, 2)),
        meanings.sliding_sum,
        "sliding_sum",
    ),
}

_ITEMS = {"int": lambda w: w.vars(-1, 3), "int_opt": lambda w: w.options(1, 3), "set": lambda w: w.subsets()}

ORDERING = {
    **{
        f"value_precede {kind}": Case(
            "value_precede",
            lambda w, items=items: (*w.distinct(0, 2, 2), items(w)),
            meanings.precede,
            f"value_precede_{kind}",
            shortest=int(kind != "int"),
            standard=kind != "int_opt",
        )
        for kind, items in _ITEMS.items()
    },
    **{
        f"value_precede_chain {kind}": Case(
            "value_precede_chain",
            lambda w, items=items: (w.random.choice(([1, 2, 3], w.distinct(0, 3, 3))), items(w)),
            meanings.chain,
            f"value_precede_chain_{kind}",
            shortest=int(kind != "int"),
            wide=kind == "int",
            standard=kind == "set",
        )
        for kind, items in _ITEMS.items()
    },
    "seq_precede_chain": Case(
        "seq_precede_chain",
        lambda w: [w.vars(-1, 3)],
        meanings.rises_by_ones,
        "seq_precede_chain_int",
        wide=True,
        standard=False,
    ),
    "seq_precede_chain set": Case(
        "seq_precede_chain",
        lambda w: [w.subsets(0, 3)],
        lambda xs: meanings.rises_by_ones([max(x, default=0) for x in xs]),
        "seq_precede_chain_set",
        shortest=1,
        standard=False,
    ),
    "lex_less": Case("lex_less", lambda w: (w.vars(0, 1), w.vars(0, 1, n=2)), operator.lt, shortest=1),
    "increasing opt": Case(
        "increasing",
        lambda w: [w.options(0, 2)],
        lambda xs: all(a <= b for a, b in pairwise(present(xs))),
        shortest=1,
        since=(2, 8),
    ),
    "sort": Case(
        "sort", lambda w: (w.vars(0, 2), w.vars(0, 2, first=2)), lambda xs, ys: sorted(xs) == ys, "sort", 1
    ),
}

BUILTINS = {
    **{
        name: Case(
            name,
            lambda w: (w.var(0, 2), w.vars(-1, 2)),
            lambda m, xs, pick=pick: m == pick(xs),
            "redefinitions-2.0",
            shortest=1,
        )
        for name, pick in (("maximum", max), ("minimum", min))
    },
    "xorall": Case("xorall", lambda w: [w.flags()], lambda xs: sum(xs) % 2 == 1, "redefinitions", 1),
    "iffall": Case("iffall", lambda w: [w.flags()], lambda xs: sum(xs) % 2 == 0, "redefinitions", 1),
    "clause": Case("clause", lambda w: (w.flags(), w.flags()), lambda xs, ys: any(xs) or not all(ys)),
    **{
        f"bool_lin_{name}": Case(
            f"bool_lin_{name}",
            lambda w: (w.ints(-2, 2, first=1), w.flags(first=1), w.int(0, 1)),
            lambda weights, xs, total, holds=holds: holds(sum(map(operator.mul, weights, xs)), total),
            "redefinitions",
            shortest=1,
        )
        for name, holds in (("eq", operator.eq), ("le", operator.le))
    },
}


def _two_sets(w):
    return w.subset(), w.subset(0, 2, far=[10**6] * w.int(0, 1))


SETS = {
    **{
        f"set {name}": Case(f"{{}} {name} {{}}", _two_sets, meaning, "nosets", standard=name[0] not in "<=")
        for name, meaning in {
            "=": operator.eq,
            "!=": operator.ne,
            "subset": operator.le,
            "superset": operator.ge,
            "<": lambda s, t: sorted(s) < sorted(t),
            "<=": lambda s, t: sorted(s) <= sorted(t),
        }.items()
    },
    **{
        f"set {name}": Case(
            f"({{}} {name} {{}}) = {{}}",
            lambda w: (*_two_sets(w), w.subset()),
            lambda s, t, result, operation=operation: operation(s, t) == result,
            "nosets",
            standard=name == "union",  # MiniZinc 2.6 holds that sets with no common value cannot be equal
        )
        for name, operation in {
            "union": operator.or_,
            "intersect": operator.and_,
            "diff": operator.sub,
            "symdiff": operator.xor,
        }.items()
    },
    "set in": Case("{} in {}", lambda w: (w.var(-1, 3), _two_sets(w)[1]), lambda x, s: x in s, wide=True),
    "set card": Case("card({}) = {}", lambda w: (_two_sets(w)[1], w.var(0, 3)), lambda s, n: len(s) == n),
    "set narrowed": Case(
        "card({0}) >= {2} /\\ {0} subset {1}",
        lambda w: (w.subset(0, 3), w.set(0, 3), w.var(0, 2)),
        lambda s, limit, n: len(s) >= n and s <= limit,
    ),
    **{
        f"set {pick.__name__}": Case(
            f"{pick.__name__}({{}}) = {{}}",
            lambda w: (w.subset(-1, 2, far=[9]), w.var(-1, 2)),
            lambda s, m, pick=pick: pick(s, default=None) == m,
            "redefinitions-2.1.1",
            shortest=1,
        )
        for pick in (min, max)
    },
    "set lookup": Case(
        "{}[{}] = {}",
        lambda w: (w.array(w.set, 0, 2), w.node(), w.subset()),
        lambda sets, i, s: sets.at(i) == s,
        shortest=1,
    ),
    "set element": Case(
        "{}[{}] = {}",
        lambda w: (w.subsets(), w.node(), w.subset()),
        lambda sets, i, s: sets.at(i) == s,
        shortest=1,
    ),
    "set array_union": Case(
        "array_union({}) = {}",
        lambda w: (w.subsets(), w.subset()),
        lambda sets, s: frozenset().union(*sets) == s,
        "array_set_union",
        shortest=1,
    ),
    "set array_intersect": Case(
        "array_intersect({}) = {}",
        lambda w: (w.subsets(), w.subset()),
        lambda sets, s: frozenset.intersection(*sets) == s,
        shortest=1,
        since=(2, 10),
    ),
    "set comprehension": Case(
        "{{x | x in {}}} = {}",
        lambda w: (w.vars(0, 2), w.subset()),
        lambda xs, s: set(xs) == s,
        "array_int_union",
        shortest=1,
    ),
    "sum_set": Case(
        "sum_set",
        lambda w: (w.distinct(0, 3, w.n), w.ints(-1, 2), w.subset(0, 3), w.var(0, 3)),
        lambda values, weights, s, total: total == sum(c for v, c in zip(values, weights) if v in s),
        "sum_set",
    ),
}

_CONDITIONAL = "(if {} then {} elseif {} then {} else {} endif) = {}"


def _conditional(branch):
    return lambda w: (w.flag(), branch(w), w.flag(), branch(w), branch(w), w.flag())


CONDITIONALS = {
    **{
        f"conditional {name}": Case(
            _CONDITIONAL,
            _conditional(branch),
            lambda b, x, c, y, z, result: result == (x if b else y if c else z),
            f"if_then_else_{name}",
        )
        for name, branch in (
            ("bool", lambda w: w.random.random() < 0.5),
            ("var_bool", lambda w: w.flag()),
        )
    },
    "conditional partial": Case(
        "(if {} then 4 div {} else 6 div {} endif) = {}",
        lambda w: (w.flag(), w.var(0, 2), w.var(0, 2), w.var(2, 6)),
        lambda b, x, y, result: result * (x if b else y) == (4 if b else 6),
        "if_then_else_partiality",
    ),
}

CASES = (
    GRAPHS | PERMUTATIONS | EXTENSIONAL | SCHEDULING | COUNTING | ORDERING | BUILTINS | SETS | CONDITIONALS
)
