% A double round-robin league. Teams wish to play at home or away in given weeks, or to avoid
% an opponent. Disappoint them as little as possible, and no team beyond its limit.

include "all_different.mzn";
include "inverse.mzn";

int: teams; % an even number
int: gap;   % the fewest weeks between the two matches of a pair
int: limit; % the most weight of unmet wishes for one team
set of int: Team = 1..teams;
set of int: Week = 1..2 * (teams - 1);
array [1..2] of set of Week: half = [1..teams - 1, teams..2 * (teams - 1)];

int: wishes; % of each team
int: AT_HOME = -1;
int: AWAY = 0;
array [Team, 1..wishes] of Week: wish_week;
array [Team, 1..wishes] of AT_HOME..teams: wish; % a team's number means "not against them"
array [Team, 1..wishes] of {1, 5, 10}: weight;

array [Team, Week] of var Team: opponent;
array [Team, Week] of var bool: home;

constraint forall (w in Week) (inverse(opponent[.., w], opponent[.., w]));
constraint forall (t in Team, w in Week) (opponent[t, w] != t);
constraint forall (t in Team, h in 1..2) (all_different([opponent[t, w] | w in half[h]]));

% The two matches of a pair are at different venues, and some weeks apart.
constraint forall (t, u in Team where t < u) (
  let { var bool: hosts_first } in
  forall (w in Week) (
    let { var bool: hosts = (hosts_first = (w in half[1])) } in
    opponent[t, w] = u -> home[t, w] = hosts /\ home[u, w] != hosts
  )
  /\ forall (w in half[1], v in half[2] where v - w < gap) (opponent[t, w] != u \/ opponent[t, v] != u)
);

% Never three in a row at home, or away.
constraint forall (t in Team, w in 1..max(Week) - 2) (
  exists (v in w..w + 2) (home[t, v]) /\ exists (v in w..w + 2) (not home[t, v])
);

function var bool: unmet(Team: t, int: i) =
  let { Week: w = wish_week[t, i] } in
  if wish[t, i] = AT_HOME then not home[t, w]
  elseif wish[t, i] = AWAY then home[t, w]
  else opponent[t, w] = wish[t, i] endif;

constraint forall (t in Team) (sum (i in 1..wishes) (weight[t, i] * unmet(t, i)) <= limit :: "limit of team \(t)");

solve minimize sum (t in Team, i in 1..wishes) (weight[t, i] * unmet(t, i));
