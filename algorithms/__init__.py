"""String and sequence algorithms, one module each, and their registry.

Notation: n is the length of the text, m of the pattern, occ the number of results and sigma the
size of the alphabet. Positions are 0-based and ends are exclusive.
"""
