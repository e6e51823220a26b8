predicate fzn_array_set_union(array [int] of var set of int: x, var set of int: z) =
  forall (e in ub(z) union array_union([ub(s) | s in x])) (
    linenc_has(z, e) = exists (s in x where e in ub(s)) (linenc_has(s, e))
  );
