"""Scripts for the developers. They are not installed."""
