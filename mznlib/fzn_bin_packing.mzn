include "linenc_counting.mzn";
include "linenc_packing.mzn";

predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if linenc_few_values(bin) then
    linenc_packs([k | k in dom_array(bin)], [capacity | k in dom_array(bin)], bin, weight)
  else
    linenc_each_item_fits(capacity, bin, weight)
  endif;
