% The extremes of a set variable. They are undefined for the empty set.

function var $$E: min(var set of $$E: s) = let { constraint linenc_has_any(s) } in linenc_extreme(s, 1);

function var $$E: max(var set of $$E: s) = let { constraint linenc_has_any(s) } in linenc_extreme(s, -1);

% The member that is least when multiplied by `sign`. For the empty set it is just some value.
function var $$E: linenc_extreme(var set of $$E: s, int: sign) :: promise_total =
  let {
    set of int: values = if card(ub(s)) = 0 then {1} else ub(s) endif;
    var values: extreme;
    constraint linenc_contains(s, extreme) \/ (extreme = min(values) /\ not linenc_has_any(s));
    constraint forall (e in values) (linenc_has(s, e) -> sign * extreme <= sign * e);
  } in to_enum(enum_of(s), extreme);
