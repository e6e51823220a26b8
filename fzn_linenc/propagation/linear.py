"""Linear constraints, by their bounds. Equations of two variables also pass on holes."""

from fzn_linenc.domain import INFINITY, Domain
from fzn_linenc.problem.kinds import Linear, Sum, Terms, opposite_terms
from fzn_linenc.problem.problem import Infeasible, span
from fzn_linenc.propagation.store import ENTAILED, Store
from fzn_linenc.thresholds import LIMITS


def linear(store: Store, constraint: Linear) -> int | None:
    terms, bound = constraint.terms, constraint.bound
    if constraint.relation == "!=":
        return different(store, constraint)
    domains = store.domains
    lo, hi = span(domains, terms)
    is_equation = constraint.relation == "="
    rise, fall = bound - lo, hi - (bound if is_equation else lo)
    if rise < 0 or fall < 0:
        raise Infeasible
    if hi <= bound and (lo == hi or not is_equation):
        return ENTAILED
    if rise is INFINITY or fall is INFINITY:
        _at_most(store, terms, bound)
        if is_equation:
            _at_most(store, opposite_terms(terms), -bound)
    elif (room := min(rise, fall)) < hi - lo:
        for variable, coefficient in terms.items():
            domain, weight = domains[variable], abs(coefficient)
            if weight * (domain.hi - domain.lo) > room:
                up, down = (rise, fall) if coefficient > 0 else (fall, rise)
                store.bound(variable, domain.hi - down // weight, domain.lo + up // weight)
    if is_equation and len(terms) == 2:
        (x, a), (y, b) = terms.items()
        _map_values(store, x, a, y, b, bound)
        _map_values(store, y, b, x, a, bound)
    return None


def linear_sum(store: Store, function: Sum) -> None:
    linear(store, function.equation())


def long_sum(store: Store, inequality: Linear) -> int:
    """As `linear`. Returns how far the least sum can rise before this would narrow anything."""
    return _at_most(store, inequality.terms, inequality.bound)


def _at_most(store: Store, terms: Terms, bound: int) -> int:
    domains = store.domains
    least = [a * (domains[x].lo if a > 0 else domains[x].hi) for x, a in terms.items()]
    room = bound - sum(least)
    if room < 0:
        raise Infeasible
    if room is INFINITY:
        endless = [x for x, part in zip(terms, least) if part is -INFINITY]
        if len(endless) == 1:
            rest = sum([part for part in least if part is not -INFINITY])
            _cap(store, endless[0], terms[endless[0]], bound - rest)
        return 0
    widest = 0
    for (variable, coefficient), part in zip(terms.items(), least):
        domain = domains[variable]
        if (width := abs(coefficient) * (domain.hi - domain.lo)) > widest:
            if width > room:
                _cap(store, variable, coefficient, part + room)
            widest = min(width, room)
    return room - widest


def _cap(store: Store, variable: int, coefficient: int, most: int) -> None:
    if coefficient > 0:
        store.bound(variable, -INFINITY, most // coefficient)
    else:
        store.bound(variable, -(most // -coefficient), INFINITY)


def different(store: Store, constraint: Linear) -> int | None:
    domains, terms, total, free = store.domains, constraint.terms, constraint.bound, 0
    for variable, coefficient in terms.items():
        if domains[variable].size == 1:
            total -= coefficient * domains[variable].lo
        elif free:
            return None
        else:
            free = variable
    if not free and not total:
        raise Infeasible
    if free and total % terms[free] == 0:
        store.remove(free, total // terms[free])
    return ENTAILED


def _map_values(store: Store, x: int, a: int, y: int, b: int, total: int) -> None:
    """Carry holes from x to y across `a*x + b*y = total`."""
    source = store.domains[x]
    if abs(a) == abs(b) == 1:
        if source.has_holes:
            store.work += len(source.ranges)
            store.keep(y, source.affine(-a * b, total * b))
    elif 1 < source.size <= LIMITS.most_mapped_values:
        store.work += source.size // 4
        store.keep(y, Domain.of([(total - a * v) // b for v in source if (total - a * v) % b == 0]))
