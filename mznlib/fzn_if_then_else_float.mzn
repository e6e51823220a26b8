% A choice among constants is a lookup, which joins a sum as one term.
predicate fzn_if_then_else_float(array [int] of var bool: c, array [int] of float: x, var float: y) =
    let {
        array [int] of var bool: tests = array1d(c);
        var 1..length(c): branch;
    } in
    forall (i in 1..length(c)) ((branch <= i) <-> exists (tests[1..i])) /\
    array_float_element(branch, array1d(x), y);
