"""Read mappers with one fault each."""

import re
from functools import lru_cache
from itertools import islice, pairwise

from unusual_mappers import _align, _cigar, last_of_ties

_aligned = lru_cache(maxsize=2**12)(_align)


def _changed(genome, reads, k, change):
    return [at and change(*at) for at in last_of_ties(genome, reads, k)]


def _seeded(genome, reads, k, pieces, hits=None):
    def place(read):
        cuts = [i * len(read) // pieces for i in range(pieces + 1)]
        found = []
        for a, b in pairwise(cuts):
            starts = (each.start() for each in re.finditer(f"(?={re.escape(read[a:b])})", genome))
            for hit in islice(starts, hits):
                left = max(0, hit - a - k)
                edits, start, path = _aligned(genome[left : hit - a + len(read) + k], read)
                found.append((edits, left + start, _cigar(path)))
        return min(found)[1:] if found and min(found)[0] <= k else None

    return [place(read) for read in reads]


def k_fragments(genome, reads, k):
    return _seeded(genome, reads, k, max(1, k))


def few_hits_of_a_seed(genome, reads, k):
    return _seeded(genome, reads, k, k + 1, hits=50)


def one_based(genome, reads, k):
    return _changed(genome, reads, k, lambda start, cigar: (start + 1, cigar))


def right_start_wrong_cigar(genome, reads, k):
    swap = str.maketrans("ID", "DI")
    return _changed(genome, reads, k, lambda start, cigar: (start, cigar.translate(swap)))


def mismatches_written_as_equal(genome, reads, k):
    return _changed(genome, reads, k, lambda start, cigar: (start, cigar.replace("M", "=")))


def below_k(genome, reads, k):
    return last_of_ties(genome, reads, max(0, k - 1))


def beyond_k(genome, reads, k):
    return last_of_ties(genome, reads, k + 1)


def first_place_not_best(genome, reads, k):
    def place(read):
        halves = (genome[: len(genome) // 2], genome)
        return next(filter(None, (last_of_ties(part, [read], k)[0] for part in halves)), None)

    return [place(read) for read in reads]


def unmapped_reads_dropped(genome, reads, k):
    return [at for at in last_of_ties(genome, reads, k) if at]
