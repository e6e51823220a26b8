include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";

% Upper bounds on consumption are one cumulative for each machine. Otherwise the load is summed wherever it changes.
predicate fzn_cumulatives(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: resource,
  array [int] of var int: machine, array [int] of var int: bound, bool: is_upper_bound, int: min_machine
) =
  let { array [int] of var int: limit = array1d(min_machine..min_machine + length(bound) - 1, bound) } in
    if is_upper_bound /\ forall (x in array1d(resource) ++ array1d(bound)) (linenc_stays_in(x, 0..infinity)) then
      forall (m in index_set(limit)) (
        let { set of int: tasks = {i | i in index_set(start) where linenc_may_take(machine[i], m)} } in
          card(tasks) = 0 \/ fzn_cumulative(
            [start[i] | i in tasks], [duration[i] | i in tasks],
            [linenc_or_else(machine[i] = m, resource[i], 0) | i in tasks], limit[m]
          )
      )
    else
      forall (j in index_set(start), time in [start[j], start[j] + duration[j]]) (
        let {
          array [int] of var bool: runs = arrayXd(start, [
            machine[i] = machine[j] /\ start[i] <= time /\ time < start[i] + duration[i] | i in index_set(start)
          ]);
          var int: load = sum (i in index_set(start)) (linenc_or_else(runs[i], resource[i], 0));
        } in exists (runs) -> if is_upper_bound then load <= limit[machine[j]] else load >= limit[machine[j]] endif
      )
    endif;
