"""Ending on a signal by an exception, so that every worker is closed on the way out."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_RETRY_SECONDS = 0.05


def _resend(dropped: "sys.UnraisableHookArgs") -> None:
    if dropped.exc_type is KeyboardInterrupt:
        threading.Timer(_RETRY_SECONDS, os.kill, (os.getpid(), signal.SIGTERM)).start()
    else:
        sys.__unraisablehook__(dropped)


def interrupt_on_termination() -> None:
    """Make SIGTERM raise `KeyboardInterrupt`, as Ctrl-C does, and let neither get lost.

    A handler runs wherever the program happens to be. In a finaliser, or in the callback that
    Hypothesis gives the garbage collector, Python drops its exception. The signal is then resent.
    """
    sys.unraisablehook = _resend
    signal.signal(signal.SIGTERM, signal.default_int_handler)


@contextmanager
def holding_ctrl_c() -> Iterator[None]:
    """For starting helper processes. They inherit the hold, and so print no traceback if Ctrl-C
    comes while they import. Each then calls `leave_ctrl_c_to_parent`."""
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it would lift the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
