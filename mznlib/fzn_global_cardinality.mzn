include "count.mzn";
include "linenc_counting.mzn";

predicate fzn_global_cardinality(array [int] of var int: xs, array [int] of int: cover, array [int] of var int: count) =
  let { int: covered = linenc_surely_covered(xs, cover) } in
    forall (i in index_set(cover)) (linenc_among(xs, {cover[i]}, count[i])) /\
    if not linenc_has_no_repeats(cover) then
      true
    elseif covered = length(xs) then
      sum(count) = length(xs)
    else
      covered <= sum(count) /\ sum(count) <= length(xs)
    endif;
