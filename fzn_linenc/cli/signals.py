"""The signals that ask a run to stop."""

import signal
from collections.abc import Callable


def on_stop(handler: Callable[[int, object], object] | signal.Handlers) -> None:
    for name in "SIGINT", "SIGTERM", "SIGBREAK":
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handler)
