% A staff roster. The rules on runs of shifts are hard, and an automaton states them. Cover, hours, wishes and
% whole weekends are soft. Day 1 is a Monday, and the shifts are in order of their start.

include "regular.mzn";

int: staff;
int: weeks;
int: shifts;
int: longest_run;
set of int: Person = 1..staff;
set of int: Day = 1..7 * weeks;
set of int: Shift = 1..shifts;
int: off = shifts + 1;
array [Day, Shift] of int: need;
array [Person] of int: contract;  % in shifts
array [int, 1..4] of int: wish;  % a person, a day, a shift or `off`, and a weight

array [Person, Day] of var 1..off: duty;

% No shift starts earlier than that of the day before, and runs are limited. State 1 follows a day off.
function int: state(int: run, int: last) = 1 + (run - 1) * shifts + last;
int: states = state(longest_run, shifts);
array [1..states, 1..off] of int: next = array2d(
  1..states, 1..off,
  [if s = off then 1 else state(1, s) endif | s in 1..off] ++
  [
    if s = off then 1 elseif run = longest_run \/ s < last then 0 else state(run + 1, s) endif
  | run in 1..longest_run, last in Shift, s in 1..off]
);
constraint forall (p in Person) (regular(duty[p, ..], states, off, next, 1, 1..states));

array [Day, Shift] of var 0..staff: short;
constraint forall (d in Day, s in Shift) (count (p in Person) (duty[p, d] = s) + short[d, s] >= need[d, s]);

array [Person] of var int: extra = [count (d in Day) (duty[p, d] != off) - contract[p] | p in Person];
constraint forall (p in Person) (extra[p] <= 2);

solve minimize
  30 * sum(short) +
  sum (p in Person) (if extra[p] > 0 then 12 * extra[p] else -4 * extra[p] endif) +
  sum (w in index_set_1of2(wish)) (wish[w, 4] * (duty[wish[w, 1], wish[w, 2]] != wish[w, 3])) +
  8 * sum (p in Person, w in 1..weeks) ((duty[p, 7 * w - 1] = off) != (duty[p, 7 * w] = off)) +
  5 * sum (p in Person, d in 2..7 * weeks - 1) (duty[p, d - 1] = off /\ duty[p, d] != off /\ duty[p, d + 1] = off);
