include "count_fn.mzn";
include "linenc_counting.mzn";

% Each count is also bounded by what the other values can take, and by what they must.
predicate fzn_global_cardinality_low_up(
  array [int] of var int: xs, array [int] of int: cover, array [int] of int: lower_bound,
  array [int] of int: upper_bound
) =
  let {
    int: spare_room = sum(upper_bound) - linenc_surely_covered(xs, cover);
    int: spare_items =
      if linenc_has_no_repeats(cover) then length(xs) - sum(lower_bound) else length(xs) - min(lower_bound) endif;
  } in
    forall (i in index_set(cover)) (
      let {
        int: least = max(lower_bound[i], upper_bound[i] - spare_room);
        int: most = min(upper_bound[i], lower_bound[i] + spare_items);
        array [int] of var bool: takers = [x = cover[i] | x in xs where linenc_may_take(x, cover[i])];
      } in
        if least > most then
          false
        elseif most >= length(takers) then
          sum(takers) >= least
        elseif least <= 0 then
          sum(takers) <= most
        else
          sum(takers) in least..most
        endif
    );
