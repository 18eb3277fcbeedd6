"""The entry point. It imports the commands under the guard, since importing can fail too."""

import atexit
import gc

from stringcheck.exits import run_and_exit


def _run() -> None:
    from stringcheck.app import run

    run()


def main() -> None:
    # Looking for cycles among the imports, as they load and at the end, is a fifth of a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    run_and_exit(_run, prefix="stringcheck: ")
