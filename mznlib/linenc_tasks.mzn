% Optional tasks and reified resources, in terms of the native constraints.

% An absent task starts anywhere...
function array [int] of var int: linenc_starts(array [int] of var opt int: start) =
  [if linenc_is(occurs(s), false) then 0 else deopt(s) endif | s in start];

% ...but its duration or its demand is zero.
function array [int] of var int: linenc_if_present(array [int] of var opt int: start, array [int] of var int: amount) =
  [linenc_or_else(occurs(start[i]), amount[i], 0) | i in index_set(start)];

% Unless b holds, the native constraint sees no demands, and the solver must name a task that starts in an overload.
predicate linenc_fits_exactly_if(
  var bool: b, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: demand, var int: capacity
) =
  let {
    var index_set(start): culprit;
    var int: time = start[culprit];
    var int: load = sum (i in index_set(start)) (
      linenc_or_else(start[i] <= time /\ time < start[i] + duration[i], demand[i], 0)
    );
    var int: room = if linenc_stays_in(capacity, 0..infinity) then capacity else max(capacity, 0) endif;
  } in
    linenc_cumulative(start, duration, [linenc_or_else(b, r, 0) | r in demand], room) /\
    (b -> capacity >= 0 /\ culprit = 1) /\
    (b \/ load > capacity);

% Every task that is present lies within the span, one starts it and one ends it.
predicate linenc_spans(
  var opt int: span_start, var int: span_duration, array [int] of var opt int: start, array [int] of var int: duration
) =
  let {
    var int: first = linenc_starts([span_start])[1];
    var int: last = first + span_duration;
    array [int] of var int: s = arrayXd(start, linenc_starts(start));
  } in
    (occurs(span_start) \/ span_duration = 0) /\
    forall (i in index_set(s)) (
      occurs(start[i]) -> occurs(span_start) /\ first <= s[i] /\ s[i] + duration[i] <= last
    ) /\
    (absent(span_start) \/ exists (i in index_set(s)) (occurs(start[i]) /\ s[i] <= first)) /\
    (absent(span_start) \/ exists (i in index_set(s)) (occurs(start[i]) /\ s[i] + duration[i] >= last));
