% A school timetable. Each lesson gets a period in which its class and its teacher are free, and there is a room.
% Classes dislike late periods and a subject twice in a day. Teachers dislike coming in.

include "all_different.mzn";
include "global_cardinality.mzn";

int: days;
int: periods;  % in a day
int: rooms;
int: lessons;
set of int: Lesson = 1..lessons;
set of int: Period = 0..days * periods - 1;
array [Lesson] of int: class;
array [Lesson] of int: teacher;
array [int] of set of Period: away;  % for each teacher

array [Lesson] of var Period: period;
array [Lesson] of var int: day = [period[l] div periods | l in Lesson];

constraint forall (c in array2set(class)) (all_different([period[l] | l in Lesson where class[l] = c]));
constraint forall (t in index_set(away)) (all_different([period[l] | l in Lesson where teacher[l] = t]));
constraint forall (l in Lesson) (not (period[l] in away[teacher[l]]));
constraint global_cardinality(period, [p | p in Period], [0 | p in Period], [rooms | p in Period]);

array [Period] of int: lateness = array1d(Period, [max(0, p mod periods - periods + 3) | p in Period]);

solve minimize
  sum (l in Lesson) (lateness[period[l]]) +
  3 * sum (a, b in Lesson where a < b /\ class[a] = class[b] /\ teacher[a] = teacher[b]) (day[a] = day[b]) +
  5 * sum (t in index_set(away), d in 0..days - 1) (exists (l in Lesson where teacher[l] = t) (day[l] = d));
