% A Boolean conditional as a function of its parts. The standard implications leave the result looking free, so
% that presolve finds no polarity for it, and local search must guess it. The last condition always holds.

function var bool: linenc_chosen(array [int] of var bool: conditions, array [int] of var bool: cases) =
  let { array [int] of var bool: c = array1d(conditions); array [int] of var bool: x = array1d(cases) } in
    forall (i in index_set(c)) (x[i] \/ not c[i] \/ exists (j in 1..i - 1) (c[j]));
