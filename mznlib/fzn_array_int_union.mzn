predicate fzn_array_int_union(array [int] of var int: x, var set of int: y) =
  forall (item in x) (item in ub(y)) /\
  forall (e in ub(y)) (linenc_has(y, e) = exists (item in x where e in dom(item)) (item = e));
