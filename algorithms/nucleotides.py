"""The IUPAC codes for nucleotides, and the other strand.

>>> reverse_complement("GTYAA"), reverse_complement("GCCUGA")
('TTRAC', 'UCAGGC')
>>> reverse_complement("GCCA", rna=True)
'UGGC'
"""

BASES = {
    **{"A": "A", "C": "C", "G": "G", "T": "T", "U": "T"},
    **{"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC"},
    **{"B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT"},
}
"""What each code stands for."""

_TO_DNA = str.maketrans("ACGTURYKMBVDHacgturykmbvdh", "TGCAAYRMKVBHDtgcaayrmkvbhd")
_TO_RNA = _TO_DNA | str.maketrans("Aa", "Uu")


def is_rna(sequence: str) -> bool:
    return ("U" in sequence or "u" in sequence) and not ("T" in sequence or "t" in sequence)


def reverse_complement(read: str, rna: bool = False) -> str:
    """DNA stays DNA, and RNA stays RNA. `rna` decides for a read with neither T nor U."""
    as_rna = is_rna(read + "U" * rna)
    return read.translate(_TO_RNA if as_rna else _TO_DNA)[::-1]
