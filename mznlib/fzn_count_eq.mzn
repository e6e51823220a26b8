% The other counting constraints and global_cardinality come here through the standard library.
predicate fzn_count_eq(array [int] of var int: xs, var int: value, var int: n) =
  if is_fixed(value) then linenc_among(xs, {fix(value)}, n) else n = sum (x in xs) (bool2int(x = value)) endif;
