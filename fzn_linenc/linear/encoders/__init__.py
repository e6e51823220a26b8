"""The encoders, by their `--encoder` names."""

from fzn_linenc.linear.encoders.adder import Adder
from fzn_linenc.linear.encoders.base import Encoder
from fzn_linenc.linear.encoders.bdd import Bdd
from fzn_linenc.linear.encoders.bdd_dec import BddDec
from fzn_linenc.linear.encoders.gpw import GlobalWatchdog
from fzn_linenc.linear.encoders.lazy import Lazy, LazyMdd, LazySn
from fzn_linenc.linear.encoders.lpw import LocalWatchdog
from fzn_linenc.linear.encoders.mdd import Mdd
from fzn_linenc.linear.encoders.mdd_ite import MddIte
from fzn_linenc.linear.encoders.ripple import Ripple
from fzn_linenc.linear.encoders.sn import SnTare
from fzn_linenc.linear.encoders.sn_opt import SnOpt
from fzn_linenc.linear.encoders.support import Support
from fzn_linenc.linear.encoders.unary import Unary

ENCODERS: dict[str, type[Encoder]] = {
    encoder.name: encoder
    for family in (
        (Mdd, MddIte, Support),
        (SnTare, SnOpt, Unary, GlobalWatchdog, LocalWatchdog),
        (Adder, Ripple, Bdd, BddDec),
        (Lazy, LazyMdd, LazySn),
    )
    for encoder in family
}
