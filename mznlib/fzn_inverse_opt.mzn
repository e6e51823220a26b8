include "all_different.mzn";

% The standard version of 2.6 does not let an item of f be absent.
predicate linenc_partial_inverse(array [int] of var opt int: f, array [int] of var opt int: invf) =
  forall (x in f) (absent(x) \/ deopt(x) in index_set(invf)) /\
  forall (y in invf) (absent(y) \/ deopt(y) in index_set(f)) /\
  forall (i in index_set(f), j in index_set(invf)) (f[i] = j <-> invf[j] = i);

predicate fzn_inverse_opt(array [int] of var opt int: f, array [int] of var opt int: invf) =
  linenc_partial_inverse(f, invf);

% Without this, 2.6.4 gives false solutions to a model that has the call both plain and negated.
predicate fzn_inverse_opt_reif(array [int] of var opt int: f, array [int] of var opt int: invf, var bool: b) =
  b <-> linenc_partial_inverse(f, invf);
