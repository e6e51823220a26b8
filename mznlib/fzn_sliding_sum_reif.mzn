% The standard version (2.6.4 to 2.9.7) lacks brackets, and lets b be false when every window fits.
predicate fzn_sliding_sum_reif(int: low, int: up, int: seq, array [int] of var int: vs, var bool: b) =
  let { array [int] of var int: items = array1d(vs) } in
    b <-> forall (first in 1..length(vs) - seq + 1) (
      let { var int: total = sum (i in first..first + seq - 1) (items[i]) } in low <= total /\ total <= up
    );
