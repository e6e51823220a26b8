include "linenc_graphs.mzn";
include "subgraph.mzn";
include "tree.mzn";

predicate fzn_path_reif(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) = b <-> linenc_path(array1d(from), array1d(to), source, sink, ns, array1d(es));
