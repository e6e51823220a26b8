include "linenc_diagrams.mzn";

predicate fzn_mdd_reif(
  array [int] of var int: xs, int: N, array [int] of int: level, int: E,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: to, var bool: b
) = linenc_diagram_accepts_exactly_if(b, xs, level, from, label, to);
