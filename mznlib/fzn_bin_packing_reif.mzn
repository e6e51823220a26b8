include "linenc_counting.mzn";
include "linenc_packing.mzn";

predicate fzn_bin_packing_reif(int: capacity, array [int] of var int: bin, array [int] of int: weight, var bool: b) =
  b <-> if linenc_few_values(bin) then
    forall (k in dom_array(bin)) (linenc_load(k, bin, weight) <= capacity)
  else
    linenc_each_item_fits(capacity, bin, weight)
  endif;
