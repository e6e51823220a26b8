% One small sum for each window. Prefix sums would have domains that grow with the array.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array [int] of var int: vs) =
  let { array [int] of var int: items = array1d(vs) } in
    forall (first in 1..length(vs) - seq + 1) (
      let { var int: total = sum (i in first..first + seq - 1) (items[i]) } in low <= total /\ total <= up
    );
