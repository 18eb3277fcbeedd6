"""Fits: how the inputs go in to code that was not written for us, and how its answer comes out."""
