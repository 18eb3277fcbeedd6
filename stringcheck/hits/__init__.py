"""Searches as biologists ask for them: on both strands, with IUPAC codes, as BED, TSV or SAM."""
