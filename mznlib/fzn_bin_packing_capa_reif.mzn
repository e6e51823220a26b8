include "linenc_packing.mzn";

predicate fzn_bin_packing_capa_reif(
  array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight, var bool: b
) =
  b <-> (
    forall (x in bin) (x in index_set(capacity)) /\
    forall (k in index_set(capacity)) (linenc_load(k, bin, weight) <= capacity[k])
  );
