include "linenc_precedence.mzn";
include "seq_precede_chain.mzn";

predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  linenc_chain(array1d(order), xs);
