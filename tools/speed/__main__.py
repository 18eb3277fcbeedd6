"""Time our compiled implementations beside the libraries, and rewrite the manual's table."""

import os
import sys
from argparse import ArgumentParser
from pathlib import Path

from tools.speed import table
from tools.speed.jobs import FILES, races
from tools.speed.timing import RaceError, correct_libraries, timed

_ROOT = Path(__file__).parents[2]


def main() -> None:
    parser = ArgumentParser(prog="make speed", description=__doc__)
    parser.add_argument("words", nargs="*", help="only print the jobs that have all these words")
    words, data = parser.parse_args().words, Path(os.environ.get("STRINGCHECK_DATA", ""))
    if missing := [name for name in FILES if not (data / name).is_file()]:
        sys.exit(f"Set STRINGCHECK_DATA to a folder with {', '.join(missing)}.")
    for threads in ("STRINGCHECK_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"):
        os.environ[threads] = "1"
    finishes = []
    for race in (race for race in races(data) if all(word in race.title for word in words)):
        try:
            finishes.append(timed(race, correct_libraries(race)))
        except RaceError as error:
            sys.exit(f"{race.title}: {error}")
        print(table.row(finishes[-1]), flush=True)
    if not finishes:
        sys.exit("No job has all those words.")
    if not words:
        table.put(table.table(finishes), _ROOT / "docs/problems/performance.md")
        table.put(table.claim(finishes), _ROOT / "README.md")


if __name__ == "__main__":
    main()
