include "linenc_graphs.mzn";

% Where b holds, the solver names a root. Otherwise it shows two groups of nodes that no edge enters.
predicate fzn_dconnected_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es,
  var bool: b
) =
  let {
    var bool: is_subgraph = linenc_is_subgraph(from, to, ns, es);
    var index_set(ns) union {linenc_first(index_set(ns))}: root;
    array [index_set(ns)] of var 0..2: group;
  } in
    (b -> is_subgraph /\ linenc_reaches_all(array1d(from), array1d(to), root, ns, array1d(es))) /\
    forall (e in index_set(es)) (es[e] /\ group[to[e]] > 0 -> group[from[e]] = group[to[e]]) /\
    (
      b \/ not exists(ns) \/ not is_subgraph \/
      forall (k in 1..2) (exists (v in index_set(ns)) (ns[v] /\ group[v] = k))
    );
