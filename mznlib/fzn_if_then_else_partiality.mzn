include "linenc_conditionals.mzn";

predicate fzn_if_then_else_partiality(array [int] of var bool: c, array [int] of var bool: def, var bool: b) =
  b <-> linenc_chosen(c, def);
