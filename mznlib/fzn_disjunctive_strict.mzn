predicate fzn_disjunctive_strict(array [int] of var int: s, array [int] of var int: d) = linenc_disjunctive(s, d, true);
