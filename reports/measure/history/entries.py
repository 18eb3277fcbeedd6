"""The entries of a commit's own registry, in a clone of stringcheck."""

import json
import sys
from collections.abc import Iterator

from asv_benchmarks.catalogue import BrokenRegistryError, entries_in, has_registry
from conformance.targets.target import WORKER, Target
from reports.measure.history.checkout import BuildError, Checkout
from reports.measure.history.fingerprints import Fingerprints
from reports.measure.history.version import Version


def registered_at(checkout: Checkout) -> Iterator[Version]:
    """They run from the commit's files, since `algorithms` needs no build."""
    root, cache = checkout.root, str(checkout.top / "stringcheck-cache")
    try:
        entries = entries_in(root) if has_registry(root) else []
    except BrokenRegistryError as error:
        raise BuildError(checkout.commit, str(error)) from None
    fingerprints = Fingerprints(root)
    for entry in entries:
        source = {"registered": entry["name"], "root": str(root)}
        yield Version(
            entry["problem"],
            Target(entry["name"], (sys.executable, str(WORKER)), source),
            entry["origin"],
            fingerprints.of(entry["entry"].partition(":")[0], json.dumps(entry)),
            checkout,
            root,
            {"NUMBA_CACHE_DIR": cache, "STRINGCHECK_CACHE": cache},
            entry["heuristic"],
            frozenset(entry["without"]),
            entry["installed"],
        )
