"""Sets of texts, and repeats. Here n is the total length of the texts, and t their number."""
