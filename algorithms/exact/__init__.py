"""Exact matching of one pattern. Each `search` yields starts from left to right, lazily."""
