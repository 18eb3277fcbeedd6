"""The registry entries for read mapping. There are t reads, of m symbols in all and l at most."""

from algorithms.implementation import Implementation


def _entry(name: str, entry: str, time: str, space: str, limit: str) -> Implementation:
    module = f"algorithms.mapping.{entry}"
    return Implementation(name, "read-mapping", module, time, space, limit=limit)


_SEEDED = "n * log(n) * (k + 1) * m", "n * (k + 1) + l", "2 * 10^7 diagonals for a read"

ENTRIES = [
    _entry("kmer-seeds", "seeds:with_kmer_index", *_SEEDED),
    _entry("fm-seeds", "seeds:with_fm_index", *_SEEDED),
    _entry("scan", "scan:map_reads", "n * m", "n * l", "5 * 10^7 cells for a read, 10^10 in all"),
]
