"""Motif finding: t sequences of length n, and a motif of length l."""
