include "linenc_cycles.mzn";

predicate fzn_circuit_reif(array [int] of var int: xs, var bool: b) =
  if length(xs) <= 1 then
    b = (length(xs) = 0)
  else
    linenc_circuit(linenc_tour_unless(b, xs), min(index_set(xs))) /\
    (b \/ linenc_strays_or_splits(xs, arrayXd(xs, [true | x in xs])))
  endif;
