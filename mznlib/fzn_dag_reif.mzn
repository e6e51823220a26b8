% Where b holds, the solver ranks the nodes. Otherwise it marks some, each with an edge from a marked one.
% As in the standard root version, only the head of an edge must be among the nodes.
predicate fzn_dag_reif(
  array [int] of int: from, array [int] of int: to, array [int] of var bool: ns, array [int] of var bool: es,
  var bool: b
) =
  let { array [index_set(ns)] of var 1..length(ns): rank; array [index_set(ns)] of var bool: marked } in
    forall (e in index_set(es)) (b /\ es[e] -> ns[to[e]] /\ rank[from[e]] < rank[to[e]]) /\
    forall (v in index_set(ns)) (marked[v] -> exists (e in index_set(es) where to[e] = v) (es[e] /\ marked[from[e]])) /\
    (b \/ exists(marked) \/ exists (e in index_set(es)) (es[e] /\ not ns[to[e]]));
