include "linenc_precedence.mzn";

predicate fzn_seq_precede_chain_set_reif(array [int] of var set of int: xs, var bool: b) =
  b <-> linenc_sets_rise_by_ones(xs);
