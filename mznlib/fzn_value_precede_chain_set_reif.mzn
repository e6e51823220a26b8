include "linenc_precedence.mzn";

predicate fzn_value_precede_chain_set_reif(array [int] of int: order, array [int] of var set of int: xs, var bool: b) =
  b <-> linenc_chain_in_sets(array1d(order), xs);
