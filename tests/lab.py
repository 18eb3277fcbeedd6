"""Small files of the kinds that a lab has, and ways to save them."""

import bz2
import gzip
import io
import lzma
import zipfile
from importlib import resources
from itertools import pairwise
from random import Random

from Bio import SeqIO, bgzf
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord
from openpyxl import Workbook

LAMBDA = resources.files("asv_benchmarks") / "data" / "lambda_virus.fa.gz"
DNA = "".join(Random(0).choices("ACGT", k=145))
SAVED = {
    "clean": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines at the end": lambda text: f"{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in blocks": lambda text: b"".join(gzip.compress(c.encode()) for c in text),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
}


def flat_file(kind, *sequences):
    """As Biopython writes it. The annotations hold a site that the sequences lack."""
    records = [
        SeqRecord(
            *(Seq(symbols), f"AB00000{i}.2", f"AB00000{i}", "cut by GAATTC"),
            features=[
                SeqFeature(SimpleLocation(0, 9), type="gene", qualifiers={"note": ["GAATTC"]})
            ],
            annotations={"molecule_type": "DNA"},
        )
        for i, symbols in enumerate(sequences)
    ]
    SeqIO.write(records, stream := io.StringIO(), kind)
    return stream.getvalue()


def numbered(symbols, form="{start:>9} {blocks}"):
    lines = []
    for at in range(0, len(symbols), 60):
        row = symbols[at : at + 60]
        blocks = " ".join(row[i : i + 10] for i in range(0, len(row), 10))
        lines.append(form.format(start=at + 1, end=at + len(row), blocks=blocks, row=row) + "\n")
    return "".join(lines)


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def xlsx(**worksheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in worksheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:  # without its dates, so that each run has the same
        parts = [name for name in archive.namelist() if name != "docProps/core.xml"]
        return zipped({name: archive.read(name) for name in parts})


def bgzf_blocks(*texts):
    """A block for each text, and then the end marker."""
    writer, cuts = bgzf.BgzfWriter(fileobj=(stream := io.BytesIO())), [0]
    for text in (*texts, ""):
        writer.write(text)
        writer.flush()
        cuts.append(stream.tell())
    return [stream.getvalue()[a:b] for a, b in pairwise(cuts)]
