"""Writing a figure to a file."""

import warnings
from io import BytesIO
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.text import Text

from conformance.errors import UsageError
from conformance.output.describe import printable
from conformance.storage import write_atomically


def require_image(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise UsageError(f"a plot is written as .png, .svg or .pdf, and {path} is none of these")


def save_figure(figure: Figure, path: Path) -> None:
    for label in figure.findobj(Text):
        label.set_text(printable(label.get_text()))
    image = BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # from a user's name
        figure.savefig(image, format=path.suffix[1:].lower(), dpi=130)
    write_atomically(path, image.getvalue())
