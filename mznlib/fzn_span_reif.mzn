include "linenc_tasks.mzn";

% The standard version is false whenever no task is present.
predicate fzn_span_reif(
  var opt int: span_start, var int: span_duration, array [int] of var opt int: start, array [int] of var int: duration,
  var bool: b
) = b <-> linenc_spans(span_start, span_duration, start, duration);
