% An integer program with sparse rows: minimise cost . x subject to A x <= b and 0 <= x <= most.
% Where every `most` is 1, this is pseudo-Boolean optimisation.

array [int] of int: most;
array [int] of int: cost;
array [int] of int: bound;
array [int] of set of int: entries; % of each row, as positions in the next two arrays
array [int] of int: column;
array [int] of int: coefficient;

array [index_set(most)] of var 0..max(most): x;
constraint forall (j in index_set(x)) (x[j] <= most[j]);
constraint forall (i in index_set(bound)) (sum (e in entries[i]) (coefficient[e] * x[column[e]]) <= bound[i]);

solve minimize sum (j in index_set(x)) (cost[j] * x[j]);
