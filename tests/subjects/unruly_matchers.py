"""Solvers of exact-match that do worse than answer wrongly, once the pattern has two symbols."""

import ctypes
import itertools
import os
import subprocess
import sys
import time


def _right(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]


def spins(text, pattern):
    while len(pattern) > 1:
        pass
    return _right(text, pattern)


def spins_on_long_patterns(text, pattern):
    while len(pattern) > 64:
        pass
    return _right(text, pattern)


def spins_on_long_texts(text, pattern):
    while len(text) > 2**16:
        pass
    return _right(text, pattern)


def sleeps(text, pattern):
    time.sleep(1000 * (len(pattern) > 1))
    return _right(text, pattern)


def swallows_interruptions(text, pattern):
    while len(pattern) > 1:
        try:
            sum(itertools.count())
        except BaseException:
            continue
    return _right(text, pattern)


def floods(text, pattern):
    while len(pattern) > 1:
        print("x" * 1000)
    return _right(text, pattern)


def never_ends(text, pattern):
    return itertools.count() if len(pattern) > 1 else _right(text, pattern)


def raises(text, pattern):
    return _right(text, pattern) if len(pattern) < 2 else [][0]


def asks_for_input(text, pattern):
    return _right(text, pattern) if len(pattern) < 2 else input()


def exits(text, pattern):
    return _right(text, pattern) if len(pattern) < 2 else sys.exit(0)


def exits_at_once(text, pattern):
    return _right(text, pattern) if len(pattern) < 2 else os._exit(0)


def segfaults(text, pattern):
    return _right(text, pattern) if len(pattern) < 2 else ctypes.string_at(0)


def eats_memory(text, pattern):
    hoard = []
    while len(pattern) > 1:
        hoard.append(b"x" * 10**7)
    return _right(text, pattern)


def _with_a_hoarding_child(text, pattern, wait):
    if len(pattern) > 1:
        hoard = "import time; hoard = b'x' * 300 * 2**20; time.sleep(1000)"
        child = subprocess.Popen([sys.executable, "-c", hoard])
        while child.poll() is None:
            wait()
    return _right(text, pattern)


def waits_for_a_hoarder(text, pattern):
    return _with_a_hoarding_child(text, pattern, lambda: time.sleep(1))


def works_beside_a_hoarder(text, pattern):
    return _with_a_hoarding_child(text, pattern, lambda: None)


def starts_a_daemon(text, pattern):
    sleeper = [sys.executable, "-c", "import time; time.sleep(1000)", os.environ["TEST_MARK"]]
    subprocess.Popen(sleeper, start_new_session=len(pattern) % 2 == 0)
    subprocess.Popen(sleeper, start_new_session=len(pattern) % 2 == 1)
    time.sleep(1000)


def starts_a_child(text, pattern):
    subprocess.run([sys.executable, "-c", "import time; time.sleep(1000)", os.environ["TEST_MARK"]])
