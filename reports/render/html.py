"""HTML in which a user's text stays text."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, Template

from conformance.output.describe import printable
from conformance.storage import write_atomically


def page_templates(**options: Any) -> Environment:
    return Environment(loader=PackageLoader("reports.render"), autoescape=True, **options)


def write_page(path: Path, template: Template, **values: Any) -> None:
    write_atomically(path, printable(template.render(**values)))
