"""The `auto` policy: the strongest encoder whose size is reasonable. It sees only a constraint's shape."""

from heapq import nsmallest
from typing import NamedTuple

from fzn_linenc.linear.encoders.adder import Adder
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.encoders.bdd_dec import BddDec
from fzn_linenc.linear.encoders.direct import AtMostOne, Direct
from fzn_linenc.linear.encoders.lazy import LazySn
from fzn_linenc.linear.encoders.mdd import Mdd
from fzn_linenc.linear.encoders.sn import SnTare
from fzn_linenc.linear.encoders.sn_opt import SnOpt
from fzn_linenc.linear.encoders.unary import Unary
from fzn_linenc.linear.grouping import Grouping
from fzn_linenc.linear.settings import Settings
from fzn_linenc.linear.staircase import Heights, Staircase, total
from fzn_linenc.thresholds import LIMITS


class Choice(NamedTuple):
    encoder: type[Encoder]
    size: int
    settings: Settings
    grouping: Grouping | None = None


class Allowance(NamedTuple):
    clauses: int  # for this constraint
    lazy: bool  # the engine takes a propagator
    mostly_sums: bool = False  # the model has little else that a propagator could slow down


def sized(
    encoder: type[Encoder], terms: list[Staircase], bound: int, settings: Settings, plan: Grouping | None
) -> Choice:
    if plan is None:
        return Choice(encoder, encoder.estimate([term.heights for term in terms], bound, settings), settings)
    return Choice(encoder, plan.size + encoder.estimate(plan.shapes, plan.bound, settings), settings, plan)


def choose(
    terms: list[Staircase], bound: int, settings: Settings, allowance: Allowance, has_bits: bool
) -> Choice:
    """`terms` are in normal form. `has_bits` says that some of them are the bits of wide integers."""
    moving = settings.moving_bound
    single_steps = all(len(term.literals) == 1 for term in terms)

    def option(encoder: type[Encoder], plan: Grouping | None = None) -> Choice:
        count = len(terms if plan is None else plan.shapes)
        is_short = encoder is Mdd and count <= (1 if moving else 3)
        return sized(Direct if is_short else encoder, terms, bound, settings, plan)

    if not moving:
        if len(terms) <= 2 or (single_steps and total(terms) - min(t.heights[0] for t in terms) <= bound):
            return option(Direct)
        if single_steps and sum(nsmallest(2, [term.heights[0] for term in terms])) > bound:
            return option(AtMostOne)
    diagram = option(Mdd)
    if diagram.size <= LIMITS.tiny_sum:
        return diagram

    plan = None
    if settings.grouping is not False:
        plan = Grouping(terms, bound, settings.sorter, exact=False, moving=moving)
    strong = [diagram, option(Mdd, plan)]
    if has_bits and single_steps:
        strong.append(option(BddDec))
    if moving and total(terms) <= allowance.clauses:
        strong.append(option(Unary))
    diagram = min(strong, key=lambda choice: choice.size)
    if diagram.size <= LIMITS.tiny_sum or (
        diagram.grouping and len(diagram.grouping.shapes) <= 2 and not moving
    ):
        network = diagram
    else:
        in_binary = settings._replace(base=settings.base or 2)
        network = sized(SnOpt if moving else SnTare, terms, bound, in_binary, plan)
        if network.size >= LIMITS.worth_a_better_base:
            network = network._replace(settings=settings)
    smallest = min(diagram, network, key=lambda choice: choice.size)
    may_be_lazy = allowance.lazy and not moving
    if (
        may_be_lazy
        and allowance.mostly_sums
        and not has_bits
        and smallest.size >= LIMITS.lazy_among_sums_from
    ):
        return option(LazySn)
    if diagram.size <= min(LIMITS.strength_is_worth * network.size, allowance.clauses):
        return diagram

    adder = Choice(Adder, _adder_size([term.heights for term in terms]), settings)
    if (
        smallest.size <= max(allowance.clauses, LIMITS.adders_are_worse_by * adder.size)
        and smallest.size < LIMITS.lazy_from * 3
    ):
        return smallest
    return option(LazySn) if may_be_lazy and adder.size >= LIMITS.lazy_from else adder


def _adder_size(shapes: list[Heights]) -> int:
    """As `Adder.estimate`, for terms that are not split into bits yet."""
    return 14 * sum([heights[0].bit_count() * len(heights).bit_length() for heights in shapes])
