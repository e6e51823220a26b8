% The standard version lacks brackets, and lets b be false when every window fits.
predicate fzn_sliding_sum_reif(int: low, int: up, int: window_size, array [int] of var int: xs, var bool: b) =
  let { array [int] of var int: items = array1d(xs) } in
    b <-> forall (first in 1..length(xs) - window_size + 1) (
      let { var int: total = sum (i in first..first + window_size - 1) (items[i]) } in low <= total /\ total <= up
    );
