% Multiple knapsack: take up to d copies of each item, within every capacity, for the most profit.

int: n; % items
int: m; % capacities
int: d;
array [1..n] of int: profit;
array [1..m, 1..n] of int: weight;
array [1..m] of int: capacity;

array [1..n] of var 0..d: take;
constraint forall (k in 1..m) (
  sum (i in 1..n) (weight[k, i] * take[i]) <= capacity[k] :: "capacity \(k)"
);

var int: total = sum (i in 1..n) (profit[i] * take[i]);
solve maximize total;

output ["take = \(take);\ntotal = \(total);\n"];
