"""`python -m stringcheck`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # `-m` puts the current folder first, where the user's own algorithms.py would hide ours.
    if not sys.flags.safe_path and Path(sys.path[0]) != Path(__file__).parents[1]:
        del sys.path[0]

    from stringcheck.cli import main

    main()
