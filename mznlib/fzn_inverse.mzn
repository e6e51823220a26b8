predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  linenc_inverse(f, linenc_first(index_set(f)), invf, linenc_first(index_set(invf)));
