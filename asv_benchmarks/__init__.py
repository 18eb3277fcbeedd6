"""Input families, cost meters, and the asv suites."""
