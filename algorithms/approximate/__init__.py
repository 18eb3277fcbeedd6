"""Approximate matching.

With edits, an answer is each end at which the pattern is within k, with the least number. With
mismatches alone, it is each start.
"""
