include "linenc_precedence.mzn";
include "value_precede_chain.mzn";

predicate linenc_chain_in_options(array [int] of int: order, array [int] of var opt int: xs) =
  forall (k in index_set(order) where k - 1 in index_set(order)) (
    linenc_precedes_in_options(order[k - 1], order[k], xs)
  );

predicate fzn_value_precede_chain_int_opt(array [int] of int: order, array [int] of var opt int: xs) =
  linenc_chain_in_options(order, xs);

% Without this, 2.6.4 gives false solutions to a model that has the call both plain and negated.
predicate fzn_value_precede_chain_int_opt_reif(array [int] of int: order, array [int] of var opt int: xs, var bool: b) =
  b <-> linenc_chain_in_options(order, xs);
