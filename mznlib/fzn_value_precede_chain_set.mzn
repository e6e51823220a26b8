include "linenc_precedence.mzn";
include "value_precede.mzn";

predicate fzn_value_precede_chain_set(array [int] of int: order, array [int] of var set of int: xs) =
  linenc_chain_in_sets(array1d(order), xs);
