include "linenc_precedence.mzn";

predicate fzn_value_precede_chain_int_reif(array [int] of int: order, array [int] of var int: xs, var bool: b) =
  b <-> linenc_chain(array1d(order), xs);
