"""The manual's table of our speed beside the libraries: `make speed`."""
