"""Read mapping: place each read where it is fewest edits from a genome."""
