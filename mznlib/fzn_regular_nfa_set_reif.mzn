include "linenc_diagrams.mzn";

predicate fzn_regular_nfa_reif(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) = linenc_nfa_accepts_exactly_if(b, xs, Q, S, d, q0, F);
