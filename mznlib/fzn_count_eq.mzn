% The other counting constraints and global_cardinality come here through the standard library.
predicate fzn_count_eq(array [int] of var int: x, var int: y, var int: c) =
  if is_fixed(y) then linenc_among(x, {fix(y)}, c) else c = sum (item in x) (bool2int(item = y)) endif;
