include "linenc_precedence.mzn";

predicate fzn_value_precede_set(int: before, int: after, array [int] of var set of int: xs) =
  linenc_precedes_in_sets(before, after, xs);
