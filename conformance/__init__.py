"""The problems, the targets that claim to solve them, and the check."""
