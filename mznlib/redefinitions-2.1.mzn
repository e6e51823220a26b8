predicate float_in(var float: x, float: l, float: u) = if l = u then x = l else x >= l /\ x <= u endif;

% A domain such as {0.5, 1.5} stays whole, so that the solver sees that its variable is not continuous.
predicate float_dom(var float: x, array [int] of float: as);
predicate float_dom_reif(var float: x, array [int] of float: as, var bool: b) =
    b <-> exists (i in 1..length(as) div 2) (float_in(x, as[2 * i - 1], as[2 * i]));
