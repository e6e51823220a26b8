% Capacitated vehicle routing, as one tour through the customers and a copy of the depot for each vehicle.

include "circuit.mzn";

int: customers;
int: vehicles;
int: capacity;
array [1..customers] of int: demand;
array [1..customers + 1] of int: x; % the depot is last
array [1..customers + 1] of int: y;

set of int: Node = 1..customers + vehicles;
function int: place(int: node) = min(node, customers + 1);
array [Node, Node] of int: distance = array2d(Node, Node, [
    round(sqrt(pow(x[place(a)] - x[place(b)], 2) + pow(y[place(a)] - y[place(b)], 2))) | a, b in Node
]);

array [Node] of var Node: previous;
array [Node] of var 0..capacity: load; % on leaving
constraint circuit(previous);
constraint forall (depot in customers + 1..customers + vehicles) (load[depot] = 0);
constraint forall (customer in 1..customers) (load[customer] = load[previous[customer]] + demand[customer]);

solve minimize sum (node in Node) (distance[previous[node], node]);
