% what: 30 jobs for 30 machines, kept apart pair by pair
% expect: optimum 4960
% why: by the rearrangement inequality, job i is best on machine 31 - i
array [1..30] of var 1..30: machine;
constraint forall (i, j in 1..30 where i < j) (machine[i] != machine[j]);
var int: objective = sum (i in 1..30) ([i * j | j in 1..30][machine[i]]);
solve minimize objective;
output ["objective = \(objective);\n"];
