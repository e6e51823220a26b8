include "alldifferent.mzn";
include "linenc_cycles.mzn";

predicate fzn_subcircuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) = 0 then
    b
  else
    let {
      set of int: nodes = index_set(xs);
      array [nodes] of var bool: moves = array1d(nodes, [xs[i] != i | i in nodes]);
      var bool: dead_end = exists (i, j in nodes where i != j /\ linenc_may_take(xs[i], j)) (xs[i] = j /\ not moves[j]);
    } in
      linenc_subcircuit(linenc_tour_unless(b, xs), min(nodes)) /\
      (b \/ dead_end \/ linenc_strays_or_splits(xs, moves))
  endif;
