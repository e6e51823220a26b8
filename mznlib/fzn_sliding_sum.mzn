% One small sum for each window. Prefix sums would have domains that grow with the array.
predicate fzn_sliding_sum(int: low, int: up, int: window_size, array [int] of var int: xs) =
  let { array [int] of var int: items = array1d(xs) } in
    forall (first in 1..length(xs) - window_size + 1) (
      let { var int: total = sum (i in first..first + window_size - 1) (items[i]) } in low <= total /\ total <= up
    );
