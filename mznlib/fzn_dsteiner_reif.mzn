include "linenc_graphs.mzn";

predicate fzn_dsteiner_reif(
  int: N, int: E, array [int] of int: from, array [int] of int: to, array [int] of int: w, var int: root,
  array [int] of var bool: ns, array [int] of var bool: es, var int: weight_bound, var bool: b
) = b <-> (linenc_dtree(from, to, root, ns, es) /\ linenc_weighs(w, es, weight_bound));
