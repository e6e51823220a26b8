include "linenc_floats.mzn";
include "linenc_helpers.mzn";
include "linenc_natives.mzn";
include "nosets.mzn";

% Declaring these tells the compiler that it may use them.
predicate array_bool_xor_reif(array [int] of var bool: xs, var bool: b);
predicate bool_lin_eq_reif(array [int] of int: as, array [int] of var bool: xs, var int: y, var bool: b);
predicate bool_lin_le_reif(array [int] of int: as, array [int] of var bool: xs, int: y, var bool: b);
