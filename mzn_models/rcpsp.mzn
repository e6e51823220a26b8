% Resource-constrained project scheduling: finish all tasks as early as precedences and resources allow.

include "cumulative.mzn";

int: tasks;
int: resources;
array [1..tasks] of int: duration;
array [1..resources, 1..tasks] of int: demand;
array [1..resources] of int: capacity;
array [1..tasks] of set of 1..tasks: successors;
int: horizon;

array [1..tasks] of var 0..horizon: start;
var 0..horizon: makespan;

constraint forall (t in 1..tasks, later in successors[t]) (start[t] + duration[t] <= start[later]);
constraint forall (t in 1..tasks) (start[t] + duration[t] <= makespan);
constraint forall (r in 1..resources) (
  cumulative(start, duration, demand[r, ..], capacity[r]) :: "resource \(r)"
);

solve :: int_search(start, smallest, indomain_min) minimize makespan;
