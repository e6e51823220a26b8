include "linenc_packing.mzn";

predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  forall (x in bin) (x in index_set(capacity)) /\
  linenc_packs([k | k in index_set(capacity)], array1d(capacity), bin, weight);
