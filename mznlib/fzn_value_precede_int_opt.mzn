include "linenc_precedence.mzn";
include "value_precede.mzn";

predicate fzn_value_precede_int_opt(int: before, int: after, array [int] of var opt int: xs) =
  linenc_precedes_in_options(before, after, xs);

% Without this, 2.6.4 gives false solutions to a model that has the call both plain and negated.
predicate fzn_value_precede_int_opt_reif(int: before, int: after, array [int] of var opt int: xs, var bool: b) =
  b <-> linenc_precedes_in_options(before, after, xs);
