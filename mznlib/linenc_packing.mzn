% What the bin packing constraints share.

function var int: linenc_load(int: k, array [int] of var int: bin, array [int] of int: weight) =
  sum (i in index_set(bin) where linenc_may_take(bin[i], k)) (weight[i] * bool2int(bin[i] = k));

% A row for each item and those after it in the same bin, for when bins far outnumber items.
predicate linenc_each_item_fits(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  forall (i in index_set(bin)) (
    weight[i] + sum (j in index_set(bin) where j > i) (weight[j] * bool2int(bin[j] = bin[i])) <= capacity
  );

% Each of `bins` holds at most its capacity. So the first few cannot hold everything, and nor can the last few:
% two clauses say so, which a SAT solver would take exponential time to learn.
predicate linenc_packs(
  array [int] of int: bins, array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight
) =
  let {
    array [int] of var int: heavy = [bin[i] | i in index_set(bin) where weight[i] > 0];
    int: from_below = linenc_bins_needed(capacity, weight);
    int: from_above = linenc_bins_needed(reverse(capacity), weight);
  } in
    from_below <= length(bins) /\
    forall (k in index_set(bins)) (linenc_load(bins[k], bin, weight) <= capacity[k]) /\
    if from_below in 2..length(bins) then exists (x in heavy) (x >= bins[from_below]) else true endif /\
    if from_above in 2..length(bins) then exists (x in heavy) (x <= reverse(bins)[from_above]) else true endif;

% How many bins, taken in order, the weights need at least. More than there are, if they cannot fit.
function int: linenc_bins_needed(array [int] of int: capacity, array [int] of int: weight) =
  let {
    int: total = sum(weight);
    int: largest = max([0] ++ capacity);
    int: by_weight = sum (k in 0..length(capacity)) (bool2int(sum (i in 1..k) (capacity[i]) < total));
    int: too_big_to_share = sum (w in weight) (bool2int(2 * w > largest));
  } in max(by_weight, too_big_to_share);
