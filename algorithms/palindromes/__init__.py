"""Palindromes: words that are their own reverse.

A text of n symbols has 2n + 1 centres: on each symbol, and before and after each. The substring
text[start:end] has the centre start + end, so odd and even lengths need no separate code.
"""
