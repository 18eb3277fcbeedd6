"""Mapped reads as SAM 1.6."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from conformance.errors import UsageError
from stringcheck.files import Record
from stringcheck.files.records import quoted
from stringcheck.hits.search import Hit, Search
from stringcheck.hits.tables import require_distinct

_UNMAPPED, _REVERSE, _SECONDARY = 4, 16, 256
_NO_QUALITY = 255
_AS_DNA = str.maketrans("Uu.", "TtN")  # BAM has no U
_NO_BASE = re.compile(r"(?i)[^ACGTURYSWKMBDHVN.]")


def _reference_name(name: str) -> str:
    return re.sub(r"^[*=]|[^0-9A-Za-z!#$%&*+./:;=?@^_|~-]", "_", name)


def _line(read: Record, reference: str = "*", hit: Hit | None = None, flag: int = 0) -> str:
    if odd := _NO_BASE.search(read.symbols):
        raise UsageError(f"SAM holds nucleotides, and the read {quoted(read.name)} has {odd[0]!r}")
    name = re.sub("[^!-?A-~]", "_", read.name)[:254]
    qualities = read.qualities if re.fullmatch("[!-~]+", read.qualities) else "*"
    if hit is None:
        place, symbols, tags = (_UNMAPPED, "*", 0, 0, "*"), read.symbols, []
    else:
        if hit.strand == "-":
            flag, qualities = flag | _REVERSE, qualities[::-1]
        place = flag, reference, hit.start + 1, _NO_QUALITY, hit.cigar
        symbols, tags = hit.symbols, [f"NM:i:{hit.edits}"]
    cells = name, *place, "*", 0, 0, symbols.translate(_AS_DNA) or "*", qualities, *tags
    return "\t".join(map(str, cells)) + "\n"


def sam(search: Search, found: Sequence[Sequence[Hit]]) -> Iterator[str]:
    """A read has a line for each record that it maps to. The first with fewest edits is primary."""
    inputs = search.inputs
    if len(found) > 1 and not inputs.picked:
        raise UsageError("--format sam takes one set of reads, not a list of cases")
    genome = [inputs.records(case, "genome")[0] for case in range(len(found))]
    names = [_reference_name(record.name) for record in genome]
    require_distinct(genome, names)
    yield "@HD\tVN:1.6\tSO:unsorted\n"
    for name, record in dict(zip(names, genome)).items():
        if record.symbols:
            yield f"@SQ\tSN:{name}\tLN:{len(record.symbols)}\n"
    yield "@PG\tID:stringcheck\tPN:stringcheck\n"
    places = defaultdict(list)
    for name, hits in dict(zip(names, found)).items():
        for hit in hits:
            if hit.end > hit.start:  # a read that is all insertion lies nowhere
                places[hit.entry].append((name, hit))
    entry = 0
    for read in inputs.records(0, "reads"):
        ranked = sorted(places[entry], key=lambda place: place[1].edits) if read.symbols else []
        entry += bool(read.symbols)
        if not ranked:
            yield _line(read)
        for rank, (name, hit) in enumerate(ranked):
            yield _line(read, name, hit, _SECONDARY if rank else 0)
