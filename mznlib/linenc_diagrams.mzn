% Nondeterministic and reified automata, and reified decision diagrams.

% Whether the values of xs lead from the root along each edge.
function array [int] of var bool: linenc_edges_taken(
  array [int] of var int: xs, array [int] of int: level,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: to
) :: promise_total =
  let {
    array [index_set(level)] of var bool: reached;
    array [int] of var bool: taken = [reached[from[e]] /\ xs[level[from[e]]] in label[e] | e in index_set(from)];
    constraint forall (node in index_set(level)) (
      reached[node] = (node = 1 \/ exists (e in index_set(to) where to[e] = node) (taken[e]))
    );
  } in taken;

predicate linenc_diagram_accepts_exactly_if(
  var bool: b, array [int] of var int: xs, array [int] of int: level,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: to
) =
  if linenc_is(b, true) then
    linenc_mdd(xs, level, from, label, to)
  else
    let { array [int] of var bool: taken = linenc_edges_taken(xs, level, from, label, to) } in
      b <-> exists (e in index_set(to) where to[e] = 0) (taken[e])
  endif;

% Unrolls the automaton into a diagram: after the root, a node for each position and state.
predicate linenc_nfa_accepts_exactly_if(
  var bool: b, array [int] of var int: xs, int: Q, set of int: S, array [int, int] of set of int: d,
  int: q0, set of int: F
) =
  let {
    int: n = length(xs);
    array [1..Q] of set of int: next = [array_union([d[p, e] | e in S]) | p in 1..Q];
    array [int] of set of int: symbols = [{e | e in S where q in d[p, e]} | p in 1..Q, q in next[p]];
    array [int] of int: tail = [p | p in 1..Q, q in next[p]];
    array [int] of int: head = [q | p in 1..Q, q in next[p]];
    set of int: moves = index_set(tail);
  } in
    if n = 0 then
      b = (q0 in F)
    else
      linenc_diagram_accepts_exactly_if(
        b,
        array1d(xs),
        [1] ++ [i | i in 1..n, q in 1..Q],
        [if i = 1 /\ tail[m] = q0 then 1 else 1 + (i - 1) * Q + tail[m] endif | i in 1..n, m in moves],
        [if i < n \/ head[m] in F then symbols[m] else {} endif | i in 1..n, m in moves],
        [if i < n then 1 + i * Q + head[m] else 0 endif | i in 1..n, m in moves]
      )
    endif;

% The native constraint reads the word and then b, as one more symbol. Its automaton has two more states:
% `rejected`, which takes the place of failure, and `done`, for a word that b has described rightly.
predicate linenc_dfa_accepts_exactly_if(
  var bool: b, array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0, set of int: F
) =
  let {
    int: foreign = max(S) + 1;
    int: no = max(S) + 2;
    int: yes = max(S) + 3;
    int: rejected = Q + 1;
    int: done = Q + 2;
    array [int] of int: moves = [
      if q = done then
        0
      elseif e >= no then
        if (e = yes) = (q in F) then done else 0 endif
      elseif q = rejected \/ e = foreign then
        rejected
      else
        if d[q, e] = 0 then rejected else d[q, e] endif
      endif
    | q in 1..done, e in min(S)..yes];
  } in linenc_regular(
    [linenc_confined(x, S, foreign) | x in xs] ++ [no + bool2int(b)], done, min(S)..yes, moves, q0, {done}
  );
