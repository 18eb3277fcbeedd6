"""Complexity verdicts, comparisons, history, plots and pages."""
