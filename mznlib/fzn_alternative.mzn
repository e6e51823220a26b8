include "span.mzn";
include "linenc_tasks.mzn";

% The one task that is present has the span's start and duration.
predicate fzn_alternative(
  var opt int: span_start, var int: span_duration, array [int] of var opt int: start, array [int] of var int: duration
) =
  let {
    var int: first = linenc_starts([span_start])[1];
    array [int] of var int: s = arrayXd(start, linenc_starts(start));
    array [int] of var int: spent = arrayXd(start, linenc_if_present(start, duration));
  } in
    sum (i in index_set(s)) (occurs(start[i])) = occurs(span_start) /\
    span_duration = sum(spent) /\
    forall (i in index_set(s)) (occurs(start[i]) -> s[i] = first);
