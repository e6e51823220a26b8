include "linenc_precedence.mzn";

predicate fzn_value_precede_set_reif(int: before, int: after, array [int] of var set of int: xs, var bool: b) =
  b <-> linenc_precedes_in_sets(before, after, xs);
