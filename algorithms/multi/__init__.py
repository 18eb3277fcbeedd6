"""Matching many patterns. An answer is every (start, pattern index); m is their total length."""
