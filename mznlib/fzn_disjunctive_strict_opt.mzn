include "linenc_tasks.mzn";

% The native constraint lets absent tasks lie anywhere, and with them present tasks of no length.
% So those are kept apart pair by pair.
predicate fzn_disjunctive_strict_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  let {
    array [int] of var int: s = arrayXd(start, linenc_starts(start));
    set of int: brief = {i | i in index_set(start) where linenc_may_take(duration[i], 0)};
  } in
    forall (d in duration) (d >= 0) /\
    linenc_disjunctive(s, linenc_if_present(start, duration), false) /\
    forall (i in brief, j in index_set(start) where j > i \/ not (j in brief)) (
      absent(start[i]) \/ absent(start[j]) \/ s[i] + duration[i] <= s[j] \/ s[j] + duration[j] <= s[i]
    );
