include "linenc_graphs.mzn";

predicate fzn_dpath_reif(
  array [int] of int: from, array [int] of int: to, var int: source, var int: sink, array [int] of var bool: ns,
  array [int] of var bool: es, var bool: b
) =
  b <-> (
    linenc_dtree(array1d(from), array1d(to), source, ns, array1d(es)) /\
    linenc_dtree(array1d(to), array1d(from), sink, ns, array1d(es))
  );
