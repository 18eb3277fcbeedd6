"""How a row's target was fitted, in words."""

from collections.abc import Mapping
from typing import Any


def fit_note(row: Mapping[str, Any]) -> str:
    """Empty for a target with no fit, and for rows that were saved before there were fits."""
    forms = {
        "fitted_as": "fitted as {}",
        "weaker": "it gives only {}",
        "time_covers": "its time is the processor time of {}",
    }
    return "; ".join(form.format(row[key]) for key, form in forms.items() if row.get(key))
