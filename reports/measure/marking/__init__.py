"""Marking a class: the check and a complexity verdict, turned into points."""
