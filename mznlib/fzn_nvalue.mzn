% Only values that some variable can take are counted, and at least one is taken.
predicate fzn_nvalue(var int: n, array [int] of var int: x) =
  if length(x) = 0 then
    n = 0
  elseif forall (item in x) (has_bounds(item)) then
    n >= 1 /\ n <= length(x) /\ n = sum (v in dom_array(x)) (bool2int(exists (item in x) (item = v)))
  else
    n = sum (i in index_set(x)) (bool2int(forall (j in index_set(x) where j < i) (x[j] != x[i])))
  endif;
