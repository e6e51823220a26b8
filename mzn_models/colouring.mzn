% Weighted graph colouring: neighbours differ, and each node pays its weight times its colour.

int: nodes;
int: colours;
array [1..nodes] of int: weight;
array [int, 1..2] of 1..nodes: edge;

array [1..nodes] of var 0..colours - 1: colour;
constraint forall (e in index_set_1of2(edge)) (colour[edge[e, 1]] != colour[edge[e, 2]]);

solve minimize sum (v in 1..nodes) (weight[v] * colour[v]);
