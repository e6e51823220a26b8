% A flexible job shop: each operation runs on one of several machines, and those of a job run in order.

include "cumulative.mzn";

int: machines;
int: operations;
array [1..operations] of int: job;
array [1..operations, 1..machines] of int: duration; % 0 where the machine cannot do it

set of int: Operation = 1..operations;
set of int: Machine = 1..machines;
int: horizon = sum (o in Operation) (max(duration[o, ..]));

array [Operation] of var 0..horizon: start;
array [Operation] of var Machine: machine;
array [Operation] of var int: finish = [start[o] + duration[o, machine[o]] | o in Operation];

constraint forall (o in Operation) (duration[o, machine[o]] > 0);
constraint forall (o in 2..operations where job[o] = job[o - 1]) (finish[o - 1] <= start[o]);
constraint forall (m in Machine) (
    cumulative(start, duration[.., m], [bool2int(machine[o] = m) | o in Operation], 1)
);

solve minimize max(finish);
