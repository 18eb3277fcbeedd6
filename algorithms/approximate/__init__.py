"""Approximate matching: each end at which the pattern is within k edits, with the least number."""
