"""Results as CSV for a grade book, and as JUnit XML for a build server."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from xml.etree import ElementTree

from conformance.checking.judge import Verdict
from conformance.checking.results import Result
from conformance.output.describe import (
    call,
    describe,
    failure_verdict,
    has_answer,
    headline,
    printable,
)
from conformance.output.shortening import shown
from conformance.spec.areas import Area

_COLUMNS = (
    *("submission", "target", "problem", "verdict", "passed", "summary", "hint"),
    *("input", "expected", "got", "replay"),
)
_NUMBER = re.compile(r"-\d+(\.\d+)?")


def inert(value: object) -> object:
    """A cell of any CSV file: with no control symbol, and not taken for a formula."""
    if not isinstance(value, str):
        return value
    return "'" * value.lstrip().startswith(("=", "+", "-", "@")) + printable(value)


def spreadsheet_cell(text: str) -> str:
    """One line, which is inert also in a spreadsheet that splits at semicolons."""
    text = re.sub(r"\s*[\n\t]\s*", " ", text)
    if _NUMBER.fullmatch(text):
        return text
    return str(inert(re.sub(r"""(^|;)(?=[\s"]*[=+@-])""", r"\1'", text)))


def spreadsheet(columns: Sequence[str], rows: Iterable[Mapping[str, str]]) -> str:
    stream = io.StringIO()
    table = [columns, *([row.get(column, "") for column in columns] for row in rows)]
    csv.writer(stream).writerows(map(spreadsheet_cell, line) for line in table)
    text = stream.getvalue()
    return text if text.isascii() else "\ufeff" + text  # without the mark, Excel misreads UTF-8


def as_csv(results: Sequence[Result], labels: Mapping[str, str]) -> str:
    """`labels` gives a target's short name. Each area has a column, after the others, and one
    more if inputs of it were declined."""
    areas = [area.value for area in Area if any(area in result.areas for result in results)]
    declined = [area for area in Area if any(area in result.declined for result in results)]
    rows = []
    for result in results:
        row = {
            "submission": labels.get(result.target) or result.target,
            "target": result.target,
            "problem": result.problem,
            "verdict": result.verdict,
            "passed": str(int(result.verdict == Verdict.PASS)),
            "summary": headline(result),
            **result.areas,
            **{f"declined.{area}": str(result.declined.get(area, 0)) for area in declined},
        }
        if failure := result.failure:
            row |= {"hint": failure.hint, "input": call(failure.input), "replay": failure.replay}
            row["expected"] = shown(failure.expected)
            if has_answer(failure, failure_verdict(result)):
                row["got"] = shown(failure.got)
        rows.append(row)
    return spreadsheet([*_COLUMNS, *areas, *(f"declined.{area}" for area in declined)], rows)


def _element(result: Result) -> str:
    if result.verdict in (Verdict.SKIPPED, Verdict.KNOWN):
        return "skipped"
    if not result.checked or result.verdict == Verdict.DECLINED:
        return "error"
    return "failure" if result.failed else "system-out"


def as_junit(results: Sequence[Result]) -> str:
    """One test case a target. A known failure is skipped, as pytest reports an expected one."""
    root, tags = ElementTree.Element("testsuites"), [_element(result) for result in results]
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        name="stringcheck",
        tests=str(len(results)),
        failures=str(tags.count("failure")),
        errors=str(tags.count("error")),
        skipped=str(tags.count("skipped")),
        time=f"{sum(result.elapsed for result in results):.2f}",
    )
    for result, tag in zip(results, tags):
        names = {"classname": result.problem, "name": result.target}
        case = ElementTree.SubElement(suite, "testcase", names, time=f"{result.elapsed:.2f}")
        facts = {f"area.{area}": verdict for area, verdict in result.areas.items()}
        facts |= {f"declined.{area}": str(count) for area, count in result.declined.items()}
        if facts:
            properties = ElementTree.SubElement(case, "properties")
            for name, value in facts.items():
                ElementTree.SubElement(properties, "property", name=name, value=value)
        about = {"type": result.verdict, "message": headline(result)}
        outcome = ElementTree.SubElement(case, tag, {} if tag == "system-out" else about)
        outcome.text = describe(result)
    ElementTree.indent(root)
    text = printable(ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
