"""Implementations for genome-scale input, compiled by numba. They need the extra `fast`."""
