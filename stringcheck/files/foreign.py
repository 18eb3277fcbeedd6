"""Formats that we know and do not read. Searched as prose, each would give a wrong answer."""

import re

from stringcheck.files.records import PLAIN, UnreadableError

_EXPORT = "export it as FASTA"
_BINARY = {
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or pipe it in and give - as the file",
    rb"(?s).{257}ustar[\x00 ][0 ][0\x00]": "a tar archive; unpack it",
    rb"7z\xbc\xaf\x27\x1c|Rar!\x1a\x07": "a 7z or RAR archive; unpack it",
    rb"BAM\x01": "a BAM file; `samtools fastq` gives its reads",
    rb"CRAM[\x01-\x04]": "a CRAM file; `samtools fastq` gives its reads",
    rb"BCF[\x02\x04]": "a BCF file, which holds variants and no sequences",
    rb"NCBI\.sra": "an SRA archive; `fasterq-dump` gives its reads",
    rb"ABIF\x00": f"an ABI trace; {_EXPORT}",
    rb"\t\x00\x00\x00\x0eSnapGene": f"a SnapGene file; {_EXPORT} or GenBank",
    rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43": "a 2bit file; `twoBitToFa` gives its sequences",
    rb"\xd0\xcf\x11\xe0": "an xls or doc file, or an xlsx with a password; save it as CSV or text",
    rb"%PDF-\d": "a PDF file; save it as text",
    rb"\{\\rtf1": "rich text (RTF); save it as plain text",
}

_COMMENTS = r"(?:(?:#|track |browser ).*\n\s*)*+"
_CELL = r"[^\t\n]*+\t"
_ALIGNMENT = f"alignment; {_EXPORT}"
_NO_SEQUENCES = "; give the FASTA file that it describes"
_TEXT = {
    rf"@(HD|SQ|RG|PG)\s+\w\w:|@CO\t|{_CELL}\d+\t{_CELL}\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t": (
        "a SAM file; `samtools fastq` gives its reads"
    ),
    r"##fileformat=VCF|#CHROM\tPOS\t": f"a VCF file of variants{_NO_SEQUENCES}",
    rf"##\s*g[ft]f-version|{_COMMENTS}({_CELL}){{3}}\d+\t\d+\t{_CELL}[-+.?]\t[012.](\t|$)": (
        f"a GFF or GTF file of annotations{_NO_SEQUENCES}"
    ),
    r"CLUSTAL( *[WXO]?\b.*(alignment|\d\.\d)| *[WXO]? *\n\n)"
    r"|(MUSCLE|PROBCONS|MSAPROBS|Kalign) (\(|version ).*alignment": (f"a Clustal {_ALIGNMENT}"),
    r"# *STOCKHOLM \d": f"a Stockholm {_ALIGNMENT}",
    r"#NEXUS\s": f"a NEXUS {_ALIGNMENT}",
    r"#MEGA\s": f"a MEGA {_ALIGNMENT}",
    r"(track .*\n)?##maf\s": f"a MAF {_ALIGNMENT}",
    r"!![AN]A_MULTIPLE_ALIGNMENT|(PileUp.*+\n(?:[^\S\n]*+\n)*+)?.* MSF: +\d+ +Type:": (
        f"an MSF {_ALIGNMENT}"
    ),
    r"\d+ +\d+( +[IS])? *\n+(?=\S*\D)[\w|.].{9}[A-Z?*. -]{10,}\n.{10}[A-Z?*. -]{10,}$": (
        f"a PHYLIP {_ALIGNMENT}"
    ),
    r">(P1|F1|D[LC]|R[LC]|N[13]|XX);.*\n.*\n[^>*]*+\*": f"a PIR file; {_EXPORT}",
    rf"{_COMMENTS}(H\t\w\w:[AifZ]:|S\t{_CELL}(\d+\t)?([ACGTN]+|\*)(\t\w\w:.:|\n[SLP]\t))": (
        f"a GFA graph; {_EXPORT}"
    ),
    rf"AS \d+ \d+\s+CO |{_COMMENTS}BEGIN_SEQUENCE \S": f"an ACE or PHD file; {_EXPORT}",
    r"HEADER {4}.{40}\d\d-\w{3}-\d\d|ATOM {2}[ \d]{5} .{19}( *-?\d+\.\d{3}){3}": (
        f"a PDB structure; {_EXPORT}"
    ),
    r"(<[?!].*+\n\s*+)*(<[?!].*)?<(GBSet|INSDSet|TSeqSet|Bioseq-set|Seq-entry|uniprot|seqXML)\b": (
        f"a sequence record in XML; {_EXPORT}"
    ),
    r"version https://git-lfs": "a Git LFS pointer; `git lfs pull` fetches the file",
}
_BED = re.compile(
    rf"{_COMMENTS}(?:(?:chr\w+|\S*\w\.\d+|\S*\|\S*)\t\d+\t\d+(?:\t|$)"
    rf"|{_CELL}\d+\t\d+\t{_CELL}{_CELL}[-+](?:\t|$))",
    re.MULTILINE,
)
_OPENING = 2**13


def refuse_foreign_data(data: bytearray) -> None:
    for magic, what in _BINARY.items():
        if re.match(magic, data):
            raise UnreadableError(f"is {what}")


def refuse_foreign_text(text: str) -> None:
    opening = text[: 2 * _OPENING].lstrip()[:_OPENING]
    for sign, what in _TEXT.items():
        if re.match(sign, opening, re.IGNORECASE | re.MULTILINE):
            raise UnreadableError(f"is {what}, or {PLAIN}")


def refuse_intervals(text: str) -> None:
    """This waits until a text has proved to be no sheet, since a BED file may carry its primers."""
    if _BED.match(text[:_OPENING]):
        raise UnreadableError(f"is a BED file of intervals{_NO_SEQUENCES}, or {PLAIN}")
