include "linenc_conditionals.mzn";

predicate fzn_if_then_else_var_bool(array [int] of var bool: c, array [int] of var bool: x, var bool: y) =
  y <-> linenc_chosen(c, x);
