include "bin_packing_load.mzn";

% With no variable for the weight that is left out, this can be reified as it stands.
predicate fzn_bin_packing_load_opt(
  array [int] of var int: load, array [int] of var opt int: bin, array [int] of int: weight
) =
  forall (x in bin) (absent(x) \/ deopt(x) in index_set(load)) /\
  sum(load) = sum (i in index_set(bin)) (weight[i] * occurs(bin[i])) /\
  forall (k in index_set(load)) (load[k] = sum (i in index_set(bin)) (weight[i] * (bin[i] = k)));
