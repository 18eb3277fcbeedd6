"""Wrong answers drawn in plain text. A `Problem` names its own in `picture`."""
