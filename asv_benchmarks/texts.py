"""The texts that families are made of. Changing one breaks the history of its benchmarks."""

import gzip
from functools import cache
from itertools import accumulate
from pathlib import Path
from random import Random

ALPHABETS = {2: "AB", 4: "ACGT", 26: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}
IDEOGRAPHS = "".join(map(chr, range(0x4E00, 0x4E00 + 4096)))

_COMMONEST = "the of and to a in is that it was for on with as he be at by this had not you but"
_ONSETS = "t s r l d m c p h b f w n g t s r th st v wh sh ch pr tr k j qu y z"
_VOWELS = "e a i o e a i o e u ea ou e y"
_CODAS = "n r s t l d n r s nt ng st m ck x"
_ENDINGS = "s ed e ing er ly es tion"
_VOCABULARY = 8192


def random_text(length: int, alphabet: str = "ACGT", seed: object = 0) -> str:
    """A longer text with the same seed starts with the shorter one."""
    return "".join(Random(f"text {seed}").choices(alphabet, k=length))


@cache
def vocabulary() -> tuple[str, ...]:
    """Distinct words, the commonest first. All but a few are made up, and rarer ones are longer."""
    rng, words = Random("vocabulary"), dict.fromkeys(_COMMONEST.split())

    def part(choices: str, chance: float = 1) -> str:
        return rng.choices(choices.split())[0] if rng.random() < chance else ""

    while len(words) < _VOCABULARY:
        syllables = range(1 + int(rng.random() * len(words).bit_length() / 5))
        stem = "".join(part(_ONSETS, 0.85) + part(_VOWELS) + part(_CODAS, 0.4) for _ in syllables)
        words[stem + part(_ENDINGS, 0.4)] = None
    return tuple(words)


def english_text(length: int, seed: object = 0) -> str:
    """Lower-case words between spaces, by Zipf's law: the r-th comes in proportion to 1/r.

    A longer text with the same seed starts with the shorter one."""
    rng, text = Random(f"english {seed}"), ""
    shares = list(accumulate(1 / rank for rank in range(1, _VOCABULARY + 1)))
    while len(text) < length:
        text += " ".join(rng.choices(vocabulary(), cum_weights=shares, k=1 + length // 4)) + " "
    return text[:length]


def fibonacci_word(length: int) -> str:
    word, previous = "AB", "A"
    while len(word) < length:
        word, previous = word + previous, word
    return word[:length]


@cache
def lambda_genome() -> str:
    """Phage lambda, NCBI NC_001416.1: 48,502 bases."""
    fasta = gzip.decompress((Path(__file__).parent / "data/lambda_virus.fa.gz").read_bytes())
    return "".join(fasta.decode("ascii").splitlines()[1:])


LAMBDA_LENGTH = 48_502
