"""The texts that families are made of. Changing one breaks the history of its benchmarks."""

import gzip
from functools import cache
from pathlib import Path
from random import Random

ALPHABETS = {2: "AB", 4: "ACGT", 26: "ABCDEFGHIJKLMNOPQRSTUVWXYZ"}


def random_text(length: int, alphabet: str = "ACGT", seed: object = 0) -> str:
    """A longer text with the same seed starts with the shorter one."""
    return "".join(Random(f"text {seed}").choices(alphabet, k=length))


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
