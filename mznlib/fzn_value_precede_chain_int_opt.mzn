include "linenc_precedence.mzn";
include "value_precede_chain.mzn";

predicate fzn_value_precede_chain_int_opt(array [int] of int: order, array [int] of var opt int: xs) =
  forall (k in index_set(order) where k - 1 in index_set(order)) (
    linenc_precedes_in_options(order[k - 1], order[k], xs)
  );
