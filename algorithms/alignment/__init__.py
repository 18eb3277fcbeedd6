"""Pairwise alignment. n and m are the lengths of a and b.

Cell (i, j) of a table is about a[:i] and b[:j]. A step down takes a symbol of a against a gap, a
step right takes one of b, and a diagonal step takes one of each. Scores are maximised.
"""
