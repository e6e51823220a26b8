include "linenc_precedence.mzn";
include "value_precede.mzn";

predicate fzn_value_precede_int_opt(int: before, int: after, array [int] of var opt int: xs) =
  linenc_precedes_in_options(before, after, xs);
