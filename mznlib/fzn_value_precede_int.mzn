include "linenc_precedence.mzn";

predicate fzn_value_precede_int(int: before, int: after, array [int] of var int: xs) =
  linenc_precedes(before, after, xs);
