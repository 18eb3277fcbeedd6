"""The HTML report: measured once into one JSON document, and drawn from that alone."""
